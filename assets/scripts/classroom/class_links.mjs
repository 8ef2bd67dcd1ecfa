// Finds a class's code and ticket in a link, or in whatever a student puts into the code's field.

/** @typedef {{code: string, ticket: string}} ClassAddress The ticket is empty if there is none. */

/** A mail scanner wraps a link in one of its own, and so encodes its ?, & and =. */
const ENCODED_MARK = /%(25)*(3f|26|3d)/g;
/** What may stand before a code that is copied from a message, or from a student's strip. */
const LEAD_IN = /^(class|code|[\s:])+/i;

/**
 * Returns a link's query. Mail programs turn & into &amp;, and a class's link keys ignore case.
 * @param {string} link
 */
export function classQuery(link) {
  return new URLSearchParams(link.toLowerCase().replace(/&amp;|#/g, "&"));
}

/**
 * Returns the class that a typed code or a pasted link names. The code is empty if it names none.
 * @param {string} text
 * @returns {ClassAddress}
 */
export function readCodeField(text) {
  const plainText = text.toLowerCase().replace(ENCODED_MARK, (mark) => {
    return decodeURIComponent(`%${mark.slice(-2)}`);
  });
  const code = plainText.match(/\b(?:class|teach)=([a-z]*)/)?.[1];
  if (code !== undefined) {
    return { code, ticket: plainText.match(/\bticket=([a-z]*)/)?.[1] ?? "" };
  }
  const isOtherLink = /:\/\/|\?\w+=/.test(plainText);
  return { code: isOtherLink ? "" : text.replace(LEAD_IN, "").trim(), ticket: "" };
}
