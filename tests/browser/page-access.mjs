import axe from "axe-core";

/** What axe finds with every fold open, and whether the page scrolls sideways. */
export async function accessibilityFaults(page) {
  await page.evaluate(async () => {
    for (const details of document.querySelectorAll("details")) details.open = true;
    await new Promise((resolve) => setTimeout(resolve, 300));
  });
  await page.evaluate(axe.source);
  return page.evaluate(async () => {
    const { violations } = await window.axe.run({ preload: false });
    const faults = violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ target }) => target).join(", ")}`);
    return document.documentElement.scrollWidth > innerWidth ? [...faults, "wider than the window"] : faults;
  });
}
