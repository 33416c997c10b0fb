import { quote } from "../model/words.js";
import { refusal } from "./text.js";

/** Longer marks first, since UTF-32's begins as UTF-16's does. */
const MARKS = [
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
  ["utf-8", [0xef, 0xbb, 0xbf]],
] as const;

const PACKED = [
  ["PK\x03\x04", "a zip archive or a workbook; unpack it, or save the sheet as CSV"],
  ["\xd0\xcf\x11\xe0", "an Excel workbook; save the sheet as CSV"],
  ["\x1f\x8b", "compressed with gzip; unpack it first"],
];

/** A file's bytes as text. The warning tells of an encoding that had to be guessed. */
export async function decode(
  bytes: Uint8Array,
  file: string,
): Promise<{ text: string; warning?: string }> {
  const head = String.fromCharCode(...bytes.subarray(0, 200));
  const packed = PACKED.find(([start]) => head.startsWith(start));
  if (packed) throw refusal({ file }, `is not text but ${packed[1]}`);
  const marked = MARKS.find(([, mark]) => mark.every((byte, i) => bytes[i] === byte))?.[0];
  const encoding = marked ?? unmarkedUtf16(bytes) ?? "utf-8";
  const text = await decodeAs(bytes, encoding);
  const lost = text.indexOf("\uFFFD");
  if (text.includes("\0")) throw refusal({ file }, "is not text; save it as UTF-8");
  if (lost < 0) return { text };
  const line = text.slice(0, lost).split(/\r\n?|\n/).length;
  // Beside sound UTF-8, a stray byte is damage and not a code page.
  if (encoding !== "utf-8" || marked || /[^\0-\x7f\uFFFD]/.test(text) || isUtf8(bytes)) {
    throw refusal(
      { file, line },
      `a character is damaged, or is not ${encoding.toUpperCase()} like the rest; retype it and save the file as UTF-8`,
    );
  }
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)/.exec(head)?.[1];
  const { default: iconv } = await import("iconv-lite");
  if (declared && !/^utf/i.test(declared) && iconv.encodingExists(declared)) {
    return { text: await decodeAs(bytes, declared) };
  }
  const guess = await decodeAs(bytes, "windows-1252");
  if (guess.includes("\uFFFD"))
    throw refusal({ file, line }, "is neither UTF-8 nor Windows-1252; save it as UTF-8");
  const word = `${/[^\s,;"[{]*$/.exec(guess.slice(Math.max(0, lost - 30), lost))}${/^[^\s,;"\]}]*/.exec(guess.slice(lost, lost + 30))}`;
  return {
    text: guess,
    warning: `${file} is not UTF-8, and is read as Windows-1252; if ${quote(word)} on line ${line} looks wrong, save it as UTF-8`,
  };
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes) !== undefined;
  } catch {
    return false;
  }
}

/** Our formats are mostly ASCII, which in UTF-16 makes every other byte zero. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const head = bytes.subarray(0, 1000);
  const zerosAt = (parity: number) =>
    head.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (odd > head.length / 4 && even < odd / 10) return "utf-16le";
  return even > head.length / 4 && odd < even / 10 ? "utf-16be" : undefined;
}

/** Some releases of Node.js decode Windows-1252 as Latin-1, so code pages go through iconv-lite. */
async function decodeAs(bytes: Uint8Array, encoding: string): Promise<string> {
  if (/^utf-(8|16)/.test(encoding)) return new TextDecoder(encoding).decode(bytes);
  const { default: iconv } = await import("iconv-lite");
  return iconv.decode(bytes, encoding);
}
