// The parts of Dash's and Plotly's public interfaces that the scripts use.
interface Window {
  dash_clientside: { set_props(id: string, props: object): void };
  Plotly?: {
    react(
      element: HTMLElement,
      data: object[],
      layout: object,
      config: object,
    ): Promise<PlotlyElement>;
    Fx: { hover(element: HTMLElement, at: object): void };
  };
}

interface PlotlyElement extends HTMLElement {
  data: object[];
  layout: object;
  on(event: string, listener: (data: any) => void): void;
}
