/** The program's three standard streams, handed in so that it also runs inside a test. */
export interface Terminal {
  input(): AsyncIterable<Uint8Array>;
  out(text: string): void;
  err(text: string): void;
}
