/** A canvas in a page, or one in a worker. */
export type Canvas = HTMLCanvasElement | OffscreenCanvas;

export type ThemeName = "light" | "dark";

/** What every plot takes. Lengths are in CSS pixels. */
export interface PlotOptions {
  /** @default the canvas's width in the page, or else its `width` */
  width?: number;
  /** `"auto"` is the height that suits the content. @default the canvas's height in the page, or else its `height` */
  height?: number | "auto";
  /**
   * Device pixels to a CSS pixel. Unless you give both it and the height, it falls as far as it must to keep the canvas
   * within the 16.7 million pixels of iOS.
   * @default `devicePixelRatio` for a canvas in a page, else 1
   */
  pixelRatio?: number;
  /** `"auto"` is dark where the text around the canvas is light. @default "auto" */
  theme?: ThemeName | "auto";
  /** As `"#rrggbb"`. @default the theme's */
  background?: string;
  /** A CSS font family. @default the canvas's own in a page, else the system's */
  font?: string;
  /** A heading above the plot. @default none */
  title?: string;
}

/** What the plots that tell clusters apart take. */
export interface ClusterPlotOptions extends PlotOptions {
  /** A name for each cluster. @default those that `segment` gave, else "Cluster 0", "Cluster 1", ... */
  names?: readonly string[];
  /** The number shown for the cluster whose label is 0. @default 0 */
  numberFrom?: number;
  /** The number shown for each cluster, where they do not just count up. @default counting from `numberFrom` */
  numbers?: readonly number[];
  /** As `"#rrggbb"`, repeated if there are more clusters. @default those of `clusterColors` */
  colors?: readonly string[];
}

/** The numbers behind a plot. `null` stands where there is none. */
export interface PlotTable {
  columns: string[];
  rows: (string | number | null)[][];
}

/** A plot that has been drawn. */
export interface Plot<Options = PlotOptions> {
  /** What it shows, in a sentence. It becomes the canvas's `aria-label`, unless you gave it one. */
  readonly description: string;
  /** Its numbers, for readers who cannot see it. */
  readonly table: PlotTable;
  /**
   * Draws it again at the canvas's present size and theme, without reading the data again. `changes` replace the
   * options so far, and `undefined` restores a default.
   */
  update(changes?: Options): void;
}
