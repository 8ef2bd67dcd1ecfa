// Each channel keeps one request in flight, and asks about the latest state when it returns.
// It calls its Dash callback itself: Dash's own scheduling costs some 40 ms a slider step.
"use strict";
{
  const channels = {};

  async function call(name, value) {
    const inputs = [{ id: `${name}-ask`, property: "data", value }];
    const response = await fetch(`${beehive.config.root}_dash-update-component`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({ ...beehive.config.channels[name], inputs }),
    });
    return response.ok ? response.json() : { refusal: await response.text() };
  }

  async function send(name) {
    const channel = channels[name];
    if (channel.busy || beehive.offline) return;
    const ask = channel.ask();
    if (!ask || JSON.stringify(ask) === channel.answered) return;
    channel.busy = true;
    try {
      const { response, refusal } = await call(name, ask).catch(() => ({}));
      if (!response && !refusal) return; // to be asked again when the server is back
      channel.answered = JSON.stringify(ask);
      if (refusal) {
        channel.refused();
        return beehive.notify(refusal.slice(0, 400));
      }
      const { [`${name}-reply`]: reply, ...props } = response;
      for (const [id, values] of Object.entries(props)) {
        if (values.figure) beehive.draw(id, values.figure);
        else beehive.setProps(id, values);
      }
      Object.entries(reply.data.text ?? {}).forEach(([id, text]) => beehive.setText(id, text));
      channel.receive(reply.data, ask);
    } finally {
      channel.busy = false;
      beehive.sync();
    }
  }

  // ask() says what the page needs now, or null; receive(reply, ask) takes the answer.
  beehive.channel = (name, ask, receive = () => {}, refused = () => {}) => {
    channels[name] = { ask, receive, refused };
  };

  beehive.sync = () => {
    Object.keys(channels).forEach(send);
    const busy = Object.values(channels).some((channel) => channel.busy);
    beehive.byId("charts").setAttribute("aria-busy", busy);
  };
}
