// The parts of the libraries' public interfaces that the scripts use. Only `tsc` reads this.
interface Window {
  dash_clientside: { set_props(id: string, props: object): void };
  /** The charting library. It is missing until charts/plotly.mjs has downloaded it. */
  Plotly?: PlotlyLibrary;
  /** The typesetter, which Dash downloads for page/equations.mjs. It gets its methods later. */
  MathJax?: { typeset?(elements: HTMLElement[]): void };
}

interface PlotlyLibrary {
  react(
    element: HTMLElement,
    data: object[],
    layout: object,
    config: object,
  ): Promise<PlotlyElement>;
  Fx: { hover(element: HTMLElement, point: { xval: number; yval: number }): void };
}

/** An element in which Plotly has drawn. */
interface PlotlyElement extends HTMLElement {
  data: object[];
  layout: object;
  on(event: string, listener: (data: any) => void): void;
}
