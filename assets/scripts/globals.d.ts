// The parts of Dash's and Plotly's public interfaces that the scripts use. Only `tsc` reads this.
interface Window {
  dash_clientside: { set_props(id: string, props: object): void };
  /** It is missing until charts/plotly.mjs has downloaded it. */
  Plotly?: PlotlyLibrary;
}

interface PlotlyLibrary {
  react(
    element: HTMLElement,
    data: object[],
    layout: object,
    config: object,
  ): Promise<PlotlyElement>;
  Fx: { hover(element: HTMLElement, place: { xval: number; yval: number }): void };
}

/** An element in which Plotly has drawn. */
interface PlotlyElement extends HTMLElement {
  data: object[];
  layout: object;
  on(event: string, listener: (data: any) => void): void;
}
