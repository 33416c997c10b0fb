/** What every reader of a file's text needs. */
import { PacketloopError, type Problem } from "../model/errors.js";

/** Where in the user's files a part came from. */
export type Place = Pick<Problem, "file" | "line">;

/** Without a byte order mark, and with every line ending in \n. */
export function plainLines(text: string): string {
  return text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
}

/** For a fault past which nothing can be read. */
export function refusal({ file, line }: Place, message: string): PacketloopError {
  return new PacketloopError([{ file, line, message }]);
}
