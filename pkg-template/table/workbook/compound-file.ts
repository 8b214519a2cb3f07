// The container of Office files from before 2007: a small file system of sectors, chained by a table.
import { Cursor, joinBytes } from "../bytes.js";

export const COMPOUND_FILE_SIGNATURE = "\xd0\xcf\x11\xe0";

const HEADER_BYTES = 512;
const ENTRY_BYTES = 128;
const SMALL_SECTOR_BYTES = 64;
/** Streams below this size lie in small sectors, within the stream of the root entry. */
const SMALL_STREAM_BYTES = 4096;
/** Higher numbers mark the end of a chain, or no entry. */
const LAST_SECTOR = 0xfffffffa;

interface Entry {
  name: string;
  /** Indices of other entries, which form a tree for each folder. */
  siblings: number[];
  child: number;
  start: number;
  size: number;
}

/** Damage is thrown as a plain error. Only streams in the root folder are seen, by their names in lower case. */
export class CompoundFile {
  private readonly sectors: Sectors;
  private readonly root: Entry;
  private readonly smallTableStart: number;
  private readonly entries = new Map<string, Entry>();

  constructor(bytes: Uint8Array) {
    const header = new Cursor(bytes);
    const sectorBytes = 2 ** header.seek(30).uint16();
    if (sectorBytes !== 512 && sectorBytes !== 4096) throw new Error("its sectors have no known size");
    const body = bytes.subarray(sectorBytes);
    this.sectors = new Sectors(body, sectorBytes, readChainTable(header, body, sectorBytes));
    this.smallTableStart = header.seek(60).uint32();

    const directory = new Cursor(this.sectors.read(header.seek(48).uint32()));
    this.root = readEntry(directory, 0);
    // A Set also visits what is added to it on the way, and nothing twice.
    const indices = new Set([this.root.child]);
    for (const index of indices) {
      if (index > LAST_SECTOR) continue;
      const entry = readEntry(directory, index);
      this.entries.set(entry.name, entry);
      for (const sibling of entry.siblings) indices.add(sibling);
    }
  }

  has(name: string): boolean {
    return this.entries.has(name);
  }

  read(name: string): Uint8Array | undefined {
    const entry = this.entries.get(name);
    if (!entry) return undefined;
    const { sectors, root, smallTableStart } = this;
    const source =
      entry.size < SMALL_STREAM_BYTES
        ? new Sectors(sectors.read(root.start), SMALL_SECTOR_BYTES, sectors.read(smallTableStart))
        : sectors;
    return new Cursor(source.read(entry.start)).take(entry.size);
  }
}

class Sectors {
  private readonly bytes: Uint8Array;
  private readonly size: number;
  /** For each sector, the number of the next. */
  private readonly table: Cursor;

  constructor(bytes: Uint8Array, size: number, table: Uint8Array) {
    [this.bytes, this.size, this.table] = [bytes, size, new Cursor(table)];
  }

  read(start: number): Uint8Array {
    const chain: Uint8Array[] = [];
    const seen = new Set<number>();
    for (let sector = start; sector <= LAST_SECTOR; sector = this.table.seek(4 * sector).uint32()) {
      if (seen.has(sector)) throw new Error("its sectors form a loop");
      seen.add(sector);
      chain.push(sectorOf(this.bytes, this.size, sector));
    }
    return joinBytes(chain);
  }
}

/** Some writers leave the last sector short. */
function sectorOf(bytes: Uint8Array, size: number, sector: number): Uint8Array {
  if (sector * size >= bytes.length) throw new Error("its end is missing");
  return bytes.subarray(sector * size, (sector + 1) * size);
}

/** The header lists the table's first sectors. Further lists each end in the number of the next list. */
function readChainTable(header: Cursor, body: Uint8Array, sectorBytes: number): Uint8Array {
  const count = header.seek(44).uint32();
  if (count * sectorBytes > body.length) throw new Error("its end is missing");
  let nextList = header.seek(68).uint32();
  let list = new Cursor(header.seek(76).take(HEADER_BYTES - 76));
  const parts: Uint8Array[] = [];
  while (parts.length < count) {
    if (list.left === 0) {
      const sector = new Cursor(sectorOf(body, sectorBytes, nextList));
      list = new Cursor(sector.take(sectorBytes - 4));
      nextList = sector.uint32();
    }
    parts.push(sectorOf(body, sectorBytes, list.uint32()));
  }
  return joinBytes(parts);
}

function readEntry(directory: Cursor, index: number): Entry {
  const entry = new Cursor(directory.seek(index * ENTRY_BYTES).take(ENTRY_BYTES));
  const [name] = new TextDecoder("utf-16le").decode(entry.take(64)).toLowerCase().split("\0");
  const [left, right, child] = [entry.seek(68).uint32(), entry.uint32(), entry.uint32()];
  return { name, siblings: [left, right], child, start: entry.seek(116).uint32(), size: entry.uint32() };
}
