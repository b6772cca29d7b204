-- AlterTable
ALTER TABLE "deployments" ADD COLUMN     "build_claims" INTEGER NOT NULL DEFAULT 0,
ADD COLUMN     "source_entry" TEXT;

-- AlterTable
ALTER TABLE "procedures" ADD COLUMN     "push_provider" TEXT,
ADD COLUMN     "sync_error" TEXT,
ADD COLUMN     "synced_at" TIMESTAMPTZ(3),
ADD COLUMN     "target_python" TEXT;

-- CreateTable
CREATE TABLE "productions" (
    "procedure_id" UUID NOT NULL,
    "deployment_id" UUID,
    "settled_seq" INTEGER NOT NULL,

    CONSTRAINT "productions_pkey" PRIMARY KEY ("procedure_id")
);

-- CreateTable
CREATE TABLE "branch_heads" (
    "procedure_id" UUID NOT NULL,
    "branch" TEXT NOT NULL,
    "sha" TEXT NOT NULL,
    "looked_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "branch_heads_pkey" PRIMARY KEY ("procedure_id","branch")
);

-- AddForeignKey
ALTER TABLE "productions" ADD CONSTRAINT "productions_procedure_id_fkey" FOREIGN KEY ("procedure_id") REFERENCES "procedures"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "productions" ADD CONSTRAINT "productions_deployment_id_fkey" FOREIGN KEY ("deployment_id") REFERENCES "deployments"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "branch_heads" ADD CONSTRAINT "branch_heads_procedure_id_fkey" FOREIGN KEY ("procedure_id") REFERENCES "procedures"("id") ON DELETE CASCADE ON UPDATE CASCADE;
