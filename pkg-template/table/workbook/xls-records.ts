// The records that an .xls workbook consists of, and the strings within them.
import { Cursor } from "../bytes.js";

/** The types of record that bear on the cells, by their names in Microsoft's specification. */
export const RECORD = {
  BOF: 0x809,
  EOF: 0x0a,
  Continue: 0x3c,
  FilePass: 0x2f,
  CodePage: 0x42,
  Date1904: 0x22,
  Format: 0x41e,
  XF: 0xe0,
  BoundSheet: 0x85,
  SST: 0xfc,
  Row: 0x208,
  MergeCells: 0xe5,
  Number: 0x203,
  RK: 0x27e,
  MulRk: 0xbd,
  Label: 0x204,
  RString: 0xd6,
  LabelSst: 0xfd,
  BoolErr: 0x205,
  Formula: 0x06,
  String: 0x207,
};

const STRING_FLAGS = { wide: 1, phonetic: 4, rich: 8 };

/** Decodes the strings of Excel 5 and 95, which are in a code page. Later versions store Unicode. */
export type LegacyDecoder = (bytes: Uint8Array) => string;

export class XlsRecord {
  readonly type: number;
  data: Cursor;
  /** A long record goes on in further parts. The next is last. */
  private readonly rest: Uint8Array[];

  constructor(type: number, [first, ...rest]: Uint8Array[]) {
    [this.type, this.data, this.rest] = [type, new Cursor(first), rest.reverse()];
  }

  get hasMore(): boolean {
    return this.data.left > 0 || this.rest.length > 0;
  }

  /** A string whose length stands before it, in one byte or in two. */
  string(lengthBytes: 1 | 2, legacy?: LegacyDecoder): string {
    if (this.data.left === 0) this.nextPart();
    const length = lengthBytes === 1 ? this.data.uint8() : this.data.uint16();
    if (legacy) return legacy(this.data.take(length));
    if (length === 0 && !this.hasMore) return "";
    const flags = this.data.uint8();
    const formatBytes = flags & STRING_FLAGS.rich ? 4 * this.data.uint16() : 0;
    const phoneticBytes = flags & STRING_FLAGS.phonetic ? this.data.uint32() : 0;

    const units: number[] = [];
    for (let isWide = flags & STRING_FLAGS.wide; units.length < length; ) {
      // Each part says anew whether its characters take one byte or two.
      if (this.data.left === 0) isWide = this.nextPart().uint8() & STRING_FLAGS.wide;
      else units.push(isWide ? this.data.uint16() : this.data.uint8());
    }
    let unread = formatBytes + phoneticBytes;
    while (unread > this.data.left) {
      unread -= this.data.left;
      this.nextPart();
    }
    this.data.skip(unread);
    return String.fromCharCode(...units);
  }

  private nextPart(): Cursor {
    const part = this.rest.pop();
    if (!part) throw new Error("a string ends too soon");
    this.data = new Cursor(part);
    return this.data;
  }
}

/** The records of the workbook's common part, or of one sheet, without those of the charts in it. */
export function* recordsOf(section: Uint8Array): Generator<XlsRecord> {
  const cursor = new Cursor(section);
  const nextType = (): number => section[cursor.at] | (section[cursor.at + 1] << 8);
  if (nextType() !== RECORD.BOF) throw new Error("a sheet is not where it should be");
  let depth = 0;
  do {
    const type = cursor.uint16();
    const parts = [cursor.take(cursor.uint16())];
    while (nextType() === RECORD.Continue) parts.push(cursor.skip(2).take(cursor.uint16()));
    if (type === RECORD.BOF) depth++;
    if (depth === 1) yield new XlsRecord(type, parts);
    if (type === RECORD.EOF) depth--;
  } while (depth > 0);
}
