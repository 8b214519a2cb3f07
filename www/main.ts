// Starts the page, and shows the view that its address names.
import { startExplore } from "./explore/view.js";
import { SegmentView } from "./segment/view.js";
import { byId } from "./ui/dom.js";
import { loadFont } from "./ui/font.js";
import { startThemeSwitch } from "./ui/theme.js";

async function start(): Promise<void> {
  startThemeSwitch();
  // A canvas does not redraw its text when a font arrives.
  await loadFont(document.fonts);
  startExplore();
  const segmenting = new SegmentView();

  const route = (): void => {
    const current = location.hash === "#data" ? "data" : "explore";
    for (const view of ["explore", "data"]) {
      byId(`${view}-view`).hidden = view !== current;
      document
        .querySelector(`nav [href="#${view}"]`)
        ?.setAttribute("aria-current", view === current ? "page" : "false");
    }
    if (current === "data") segmenting.ensureTable();
  };
  addEventListener("hashchange", route);
  route();
}

start();
