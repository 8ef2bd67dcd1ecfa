// The markup of a figure's labels, which is Plotly's: <sub>, <i> and <br>, and entities for what a
// user's text must not be taken for. app/figures/theme.py writes it.

/** @type {Record<string, string>} */
const ENTITIES = {
  "&lt;": "<",
  "&gt;": ">",
  "&quot;": '"',
  "&#x27;": "'",
  "&#36;": "$",
  "&#37;": "%",
  "&amp;": "&",
};

/**
 * Returns a text with its entities as the characters that they stand for.
 * @param {string} text It has no tags.
 */
export function unescapeMarkup(text) {
  return text.replace(/&[#\w]+;/g, (entity) => ENTITIES[entity] ?? entity);
}
