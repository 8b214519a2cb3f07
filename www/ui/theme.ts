// Light or dark: the system's choice, until the switch is used.
import type { ThemeName } from "kcentroids/plot";
import { byId } from "./dom.js";

const system = matchMedia("(prefers-color-scheme: dark)");
const listeners: (() => void)[] = [];
let chosen: ThemeName | undefined;

export function currentTheme(): ThemeName {
  return chosen ?? (system.matches ? "dark" : "light");
}

export function onThemeChange(listener: () => void): void {
  listeners.push(listener);
}

export function startThemeSwitch(): void {
  const button = byId<"button">("theme");
  const apply = (): void => {
    document.documentElement.style.colorScheme = currentTheme();
    button.setAttribute("aria-pressed", String(currentTheme() === "dark"));
    for (const listener of listeners) listener();
  };
  button.addEventListener("click", () => {
    chosen = currentTheme() === "dark" ? "light" : "dark";
    apply();
  });
  system.addEventListener("change", apply);
  apply();
}

/** Calls `redraw` while the element is shown, whenever its width, the screen's resolution or the theme changes. */
export function onLookChange(element: HTMLElement, redraw: () => void): void {
  let last = "";
  const check = (): void => {
    const look = [element.clientWidth, devicePixelRatio, currentTheme()].join();
    if (element.clientWidth > 0 && look !== last) redraw();
    last = look;
  };
  const watchResolution = (): void => {
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", watchResolution, { once: true });
    check();
  };
  // Drawing may change the element's height, which must not happen within the observer's own callback.
  new ResizeObserver(() => requestAnimationFrame(check)).observe(element);
  onThemeChange(check);
  queueMicrotask(watchResolution);
}
