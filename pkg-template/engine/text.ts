// UTF-8 for runtimes without TextDecoder and TextEncoder, such as Jest's jsdom. Only names and messages pass here.

const LONE_SURROGATE = /\p{Surrogate}/gu;

export class PlainDecoder {
  decode(bytes: Uint8Array = new Uint8Array()): string {
    return decodeURIComponent(Array.from(bytes, (byte) => `%${byte.toString(16).padStart(2, "0")}`).join(""));
  }
}

export class PlainEncoder {
  encode(text: string): Uint8Array {
    const pieces = encodeURIComponent(text.replace(LONE_SURROGATE, "\ufffd")).match(/%..|./g) ?? [];
    return Uint8Array.from(pieces, (piece) =>
      piece.length === 1 ? piece.charCodeAt(0) : Number.parseInt(piece.slice(1), 16),
    );
  }
}
