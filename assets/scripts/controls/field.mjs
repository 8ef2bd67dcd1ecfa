// A text field for a number. The server reads the text, as it reads links and flags.

/**
 * @param {HTMLElement} holder @param {string} id
 * @param {(text: string, then: () => void) => unknown} typed Calls `then` once the text is read
 */
export function field(holder, id, typed) {
  const input = Object.assign(document.createElement("input"), { id, type: "text" });
  Object.assign(input, { inputMode: "decimal", autocomplete: "off" });
  holder.append(input);
  let [value, typing] = ["", false];

  // Shows how the text was read, or the last good value.
  const restore = () => typing || (input.value = value);

  function commit() {
    if (!typing) return;
    typing = false;
    typed(input.value, restore);
  }

  input.addEventListener("input", () => (typing = true));
  input.addEventListener("focusout", commit);
  input.addEventListener("keydown", (event) => event.key === "Enter" && commit());

  /** @param {number} number */
  return (number) => {
    if (String(number) === value) return;
    value = String(number);
    restore();
  };
}
