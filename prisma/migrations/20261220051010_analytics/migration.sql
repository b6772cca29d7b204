-- AlterTable
ALTER TABLE "procedures" ADD COLUMN     "shows_simulated" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "runs" ADD COLUMN     "has_siblings" BOOLEAN NOT NULL DEFAULT false;

-- CreateTable
CREATE TABLE "rollups" (
    "digest" TEXT NOT NULL,
    "procedure_id" UUID NOT NULL,
    "day" INTEGER NOT NULL,
    "summary" JSON NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "rollups_pkey" PRIMARY KEY ("digest")
);

-- CreateIndex
CREATE INDEX "rollups_procedure_id_day_idx" ON "rollups"("procedure_id", "day");

-- CreateIndex
CREATE INDEX "units_sample_idx" ON "units"("sample");

-- AddForeignKey
ALTER TABLE "rollups" ADD CONSTRAINT "rollups_procedure_id_fkey" FOREIGN KEY ("procedure_id") REFERENCES "procedures"("id") ON DELETE CASCADE ON UPDATE CASCADE;

UPDATE runs SET has_siblings = TRUE
WHERE (unit_id, procedure_id) IN (SELECT unit_id, procedure_id FROM runs GROUP BY 1, 2 HAVING count(*) > 1);
