// The link, for the clipboard and as a QR code.
import { config } from "../base/config.mjs";
import { pageLink } from "../state/address.mjs";
import { actions } from "../controls/buttons.mjs";
import { byId, render } from "../base/dom.mjs";

/**
 * The Clipboard API exists only on HTTPS and localhost; a classroom server may have neither.
 * @param {HTMLElement} element @param {string} text
 */
async function copy(element, text) {
  getSelection()?.selectAllChildren(element);
  if (!document.execCommand("copy")) await navigator.clipboard.writeText(text);
}

export function startShare() {
  const dialog = /** @type {HTMLDialogElement} */ (byId("share"));
  actions.close = () => dialog.close();
  actions.share = () => {
    const address = pageLink({ omittedKeys: ["present"] }); // the class needs its controls
    const code = `${config.root}_qr.svg?${new URLSearchParams({ link: address })}`;
    render(byId("share-link"), address);
    byId("share-code").setAttribute("src", code);
    byId("share-local").hidden = !/^(localhost|127\.|\[::1\])/.test(location.hostname);
    dialog.showModal();
    copy(byId("share-link"), address).then(
      () => render(byId("share-status"), "The link is copied."),
      () => render(byId("share-status"), "Press Ctrl+C to copy the selected link."),
    );
  };
}
