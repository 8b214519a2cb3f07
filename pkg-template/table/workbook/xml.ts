import { SaxesParser } from "saxes";
import { markedEncoding } from "../encoding/decode.js";
import type { Archive } from "./zip.js";

export type Attributes = Record<string, string | undefined>;

/** Tags come without their namespace prefix, which writers choose freely. */
export interface XmlVisitor {
  open?(tag: string, attributes: Attributes): void;
  text?(text: string): void;
  /** `text` is what stood directly before the end tag. */
  close?(tag: string, text: string): void;
}

export function visitXml(archive: Archive, path: string, visitor: XmlVisitor): void {
  const parser = new SaxesParser({ position: false, xmlns: false });
  const local = (name: string): string => name.slice(name.indexOf(":") + 1);
  let text = "";
  const addText = (more: string): void => {
    text += more;
    visitor.text?.(more);
  };
  parser.on("text", addText);
  parser.on("cdata", addText);
  // Content that needs an extension of the format stands in a Choice, and again in a Fallback for readers without it.
  let openChoices = 0;
  parser.on("opentag", ({ name, attributes }) => {
    const tag = local(name);
    text = "";
    if (tag === "Choice") openChoices++;
    if (openChoices === 0) visitor.open?.(tag, attributes);
  });
  parser.on("closetag", ({ name }) => {
    const tag = local(name);
    if (openChoices === 0) visitor.close?.(tag, text);
    if (tag === "Choice") openChoices--;
  });

  let decoder: InstanceType<typeof TextDecoder> | undefined;
  archive.read(path, (chunk) => {
    decoder ??= new TextDecoder(markedEncoding(chunk));
    parser.write(decoder.decode(chunk, { stream: true }));
  });
  parser.close();
}
