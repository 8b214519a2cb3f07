// An .xls workbook of Excel 5 to 2003: its sheets, and the strings and formats that their cells refer to.
import { decoderFor, encodingOfCodePage } from "../encoding/decoders.js";
import { checkLimit } from "../limits.js";
import { invalidTable, protectedByPassword } from "../messages.js";
import { CompoundFile } from "./compound-file.js";
import { type NumberFormat, numberFormat } from "./number-formats.js";
import type { SheetEntry } from "./sheet.js";
import { RECORD, recordsOf } from "./xls-records.js";
import { readXlsSheet, type XlsContext } from "./xls-sheet.js";

const VERSION_OF_EXCEL_97 = 0x600;
const WORKSHEET = 0;

/** `encoding` overrules the code page that a workbook from before Excel 97 states. */
export function openXls(bytes: Uint8Array, encoding: string | undefined): SheetEntry[] {
  const file = new CompoundFile(bytes);
  if (file.has("encryptedpackage")) throw protectedByPassword();
  const stream = file.read("workbook") ?? file.read("book");
  if (!stream) throw invalidTable("The file is an Office document, but no workbook.");
  const { context, places } = readCommonPart(stream, encoding);

  // Each sheet ends where the next begins, so that no damaged list has the same bytes read again and again.
  const starts = places.map(({ start }) => start).sort((a, b) => a - b);
  const ends = new Map(starts.map((start, at) => [start, starts[at + 1]]));
  if (ends.size < starts.length) throw new Error("two sheets are in one place");
  return places.map(({ name, hidden, start }) => ({
    name,
    hidden,
    readInto: (sheet) => readXlsSheet(stream.subarray(start, ends.get(start)), context, sheet),
  }));
}

interface Place {
  name: string;
  hidden: boolean;
  start: number;
}

function readCommonPart(stream: Uint8Array, encoding: string | undefined): { context: XlsContext; places: Place[] } {
  const context: XlsContext = { strings: [], formats: [], from1904: false };
  const places: Place[] = [];
  const custom = new Map<number, NumberFormat>();
  const formatIds: number[] = [];
  for (const record of recordsOf(stream)) {
    const { data } = record;
    switch (record.type) {
      case RECORD.BOF:
        if (data.uint16() < VERSION_OF_EXCEL_97) context.legacy = decoderFor(encoding ?? "windows-1252");
        break;
      case RECORD.FilePass:
        throw protectedByPassword();
      case RECORD.CodePage:
        context.legacy &&= decoderFor(encoding ?? encodingOfCodePage(data.uint16()) ?? "windows-1252");
        break;
      case RECORD.Date1904:
        context.from1904 = data.uint16() === 1;
        break;
      case RECORD.Format: {
        const id = data.uint16();
        custom.set(id, numberFormat(id, record.string(context.legacy ? 1 : 2, context.legacy)));
        break;
      }
      case RECORD.XF:
        formatIds.push(data.skip(2).uint16());
        break;
      case RECORD.BoundSheet: {
        const [start, visibility, kind] = [data.uint32(), data.uint8() & 3, data.uint8()];
        if (kind === WORKSHEET) places.push({ start, hidden: visibility > 0, name: record.string(1, context.legacy) });
        break;
      }
      case RECORD.SST: {
        const count = data.skip(4).uint32();
        while (context.strings.length < count && record.hasMore)
          checkLimit("cells", context.strings.push(record.string(2)));
        break;
      }
    }
  }
  context.formats = formatIds.map((id) => custom.get(id) ?? numberFormat(id));
  return { context, places };
}
