// The Share dialog, which copies the link and shows it as a QR code, and the QR code that can stay
// in a corner in present mode. Neither code opens a lesson step with its answer. main.mjs starts
// this.
import { config } from "../base/config.mjs";
import { byId, render, selectAndCopy } from "../base/dom.mjs";
import { registerAction } from "../controls/buttons.mjs";
import {
  currentInvitation,
  isAddressLocal,
  linkForAudience,
  sharedLink,
} from "../state/address.mjs";
import { hiveNoun, isSwitchOn, onStateChange } from "../state/state.mjs";

const NO_QR_CODE_STATUS =
  "There is no QR code: the link is too long, or the server did not answer.";
/**
 * How long the state must rest before the corner gets a new QR code, as a drag must not ask for one
 * at every step.
 */
const CORNER_DEBOUNCE_MS = 400;

const corner = {
  isOn: false,
  /** The link that its QR code holds. */
  link: "",
  timer: 0,
};

export function startShare() {
  const dialog = /** @type {HTMLDialogElement} */ (byId("share"));
  registerAction("share", () => openDialog(dialog));
  registerAction("close-share", () => dialog.close());
  const dialogImage = byId("share-code");
  dialogImage.addEventListener("load", () => dialogImage.style.removeProperty("visibility"));
  dialogImage.addEventListener("error", () => render(byId("share-status"), NO_QR_CODE_STATUS));

  registerAction("corner-code", toggleCornerQrCode);
  onStateChange(() => {
    clearTimeout(corner.timer);
    corner.timer = setTimeout(updateCornerQrCode, CORNER_DEBOUNCE_MS);
  });
  const cornerImage = byId("corner-image");
  cornerImage.addEventListener("load", () => {
    cornerImage.style.removeProperty("visibility");
    render(byId("corner-caption"), isAddressLocal() ? "For this computer only" : "Scan to join");
  });
  cornerImage.addEventListener("error", () => {
    corner.link = ""; // The next change tries again.
    render(byId("corner-caption"), "No code came. Use Copy link.");
  });
}

function toggleCornerQrCode() {
  corner.isOn = !corner.isOn;
  byId("show-corner-code").setAttribute("aria-pressed", String(corner.isOn));
  document.documentElement.toggleAttribute("data-corner-code", corner.isOn);
  updateCornerQrCode();
}

function updateCornerQrCode() {
  if (corner.isOn && isSwitchOn("present") && corner.link !== linkForAudience()) {
    corner.link = linkForAudience();
    showQrCode("corner-image", corner.link);
  }
}

/** @param {HTMLDialogElement} dialog */
async function openDialog(dialog) {
  const invitation = currentInvitation();
  // On a projector, the written link is for the class too.
  const link = isSwitchOn("present") || invitation ? linkForAudience() : sharedLink([]);
  render(byId("share-title"), invitation?.title ?? `Share this ${hiveNoun()}`);
  render(byId("share-link"), link);
  showQrCode("share-code", linkForAudience());
  const opensThisHive = sharedLink(["present"]) === linkForAudience();
  byId("share-spoiler").hidden = opensThisHive || invitation !== null;
  byId("share-local").hidden = !isAddressLocal();
  dialog.showModal();
  try {
    await selectAndCopy(byId("share-link"), link);
    render(byId("share-status"), "The link is copied.");
  } catch {
    render(byId("share-status"), "The link could not be copied for you. Please copy it from here.");
  }
}

/**
 * Loads a link's QR code into an image. An image shows its old picture until the new one has
 * arrived, so it is hidden meanwhile.
 * @param {string} imageId
 * @param {string} link
 */
function showQrCode(imageId, link) {
  const image = /** @type {HTMLImageElement} */ (byId(imageId));
  image.style.visibility = "hidden";
  image.src = qrCodeUrl(link);
}

/** @param {string} link */
export function qrCodeUrl(link) {
  return `${config.root}_qr.svg?${new URLSearchParams({ link })}`;
}
