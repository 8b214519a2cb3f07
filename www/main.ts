// Starts the page, and shows the view that its address names.
import { startExplore } from "./explore/view.js";
import { SegmentView } from "./segment/view.js";
import { byId } from "./ui/dom.js";
import { loadFont } from "./ui/font.js";
import { startThemeSwitch } from "./ui/theme.js";

startThemeSwitch();
loadFont(document.fonts);
const segmenting = new SegmentView();
let isExploring = false;

function route(): void {
  const current = location.hash === "#data" ? "data" : "explore";
  for (const view of ["explore", "data"]) {
    byId(`${view}-view`).hidden = view !== current;
    document.querySelector(`nav [href="#${view}"]`)?.setAttribute("aria-current", view === current ? "page" : "false");
  }
  // A view starts when it is first shown, so that its workers do not slow the other.
  if (current === "data") segmenting.ensureTable();
  else if (!isExploring) startExplore();
  isExploring ||= current === "explore";
}

addEventListener("hashchange", route);
route();
