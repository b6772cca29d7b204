import type { Context } from "jigline";

export async function powerOff({ board, log }: Context<"power_off">) {
  await board.setPower(false);
  await board.setLoad(0);
  log.info("12 V is off. The board is safe to take out.");
}
