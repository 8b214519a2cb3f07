import { SaxesParser } from "saxes";
import { markedEncoding } from "./decode.js";
import type { Archive } from "./zip.js";

export type Attributes = Record<string, string | undefined>;

/** Tags come without their namespace prefix, which writers choose freely. */
export interface XmlVisitor {
  open?(tag: string, attributes: Attributes): void;
  /** `text` is what stood directly before the end tag. */
  close?(tag: string, text: string): void;
}

export function visitXml(archive: Archive, path: string, visitor: XmlVisitor): void {
  const parser = new SaxesParser({ position: false, xmlns: false });
  const local = (name: string): string => name.slice(name.indexOf(":") + 1);
  let text = "";
  const addText = (more: string): void => {
    text += more;
  };
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("opentag", ({ name, attributes }) => {
    text = "";
    visitor.open?.(local(name), attributes);
  });
  parser.on("closetag", ({ name }) => visitor.close?.(local(name), text));

  let decoder: InstanceType<typeof TextDecoder> | undefined;
  archive.read(path, (chunk) => {
    decoder ??= new TextDecoder(markedEncoding(chunk));
    parser.write(decoder.decode(chunk, { stream: true }));
  });
  parser.close();
}
