// Each channel keeps one request in flight, and asks about the latest state when it returns.
"use strict";
{
  const channels = {};
  let count = 0;

  function send(name) {
    const channel = channels[name];
    if (channel.token || beehive.offline) return;
    const ask = channel.ask();
    if (!ask || JSON.stringify(ask) === JSON.stringify(channel.asked)) return;
    channel.asked = ask;
    channel.token = String(++count);
    beehive.setProps(`${name}-ask`, { data: { ...ask, token: channel.token } });
  }

  // ask() says what the page needs now, or null; receive(reply, ask) takes the answer.
  beehive.channel = (name, ask, receive = () => {}, refused = () => {}) => {
    channels[name] = { ask, receive, refused };
  };

  beehive.sync = () => {
    Object.keys(channels).forEach(send);
    const busy = Object.values(channels).some((channel) => channel.token);
    beehive.byId("charts").setAttribute("aria-busy", busy);
  };

  window.dash_clientside.beehive.reply = (reply) => {
    const channel = channels[reply.channel];
    // Waiting for a frame keeps a fast server from outrunning the painting.
    requestAnimationFrame(() => {
      if (channel.token !== reply.token) return;
      channel.token = null;
      for (const [id, text] of Object.entries(reply.text ?? {})) beehive.setText(id, text);
      channel.receive(reply, channel.asked);
      beehive.sync();
    });
  };

  beehive.on("failed", ({ name, refusal }) => {
    const channel = channels[name];
    if (!channel) return;
    channel.token = null;
    if (refusal) {
      channel.refused();
      beehive.notify(refusal);
      beehive.sync();
    } else {
      channel.asked = null; // to be asked again when the server is back
    }
  });
}
