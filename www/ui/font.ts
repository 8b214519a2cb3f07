import inter from "@fontsource-variable/inter/files/inter-latin-wght-normal.woff2";

export const FONT = "Inter, system-ui, sans-serif";

/** For the page or a worker. Where a browser forbids web fonts, the system's is used. */
export async function loadFont(fonts: FontFaceSet): Promise<void> {
  try {
    fonts.add(await new FontFace("Inter", inter, { weight: "100 900" }).load());
  } catch (error) {
    console.warn("The page's font could not be loaded.", error);
  }
}

/** For a file that has to carry the font within itself. */
export function fontAsDataUrl(): string {
  return `data:font/woff2;base64,${btoa(Array.from(inter, (byte) => String.fromCharCode(byte)).join(""))}`;
}
