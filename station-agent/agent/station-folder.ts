import path from "node:path";

export function stationFolder(dataFolder: string): string {
  return path.resolve(dataFolder, "station");
}
