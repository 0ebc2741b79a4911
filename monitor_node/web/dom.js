// Small helpers for the page's elements. Text goes in only as text, never as markup.

export const find = (selector, within = document) => within.querySelector(selector);

/** Leaves an unchanged element alone, so that a selection in it lasts. */
export function write(element, text) {
  if (element.textContent !== String(text)) element.textContent = text;
}

/** Shows `text` in `element`, or hides the element where there is none. */
export function announce(element, text = "") {
  element.hidden = !text;
  write(element, text);
}

/** Keeps one copy of `template` in `list` for each item. Rows are reused, so that a click survives an update. */
export function fillRows(list, template, items, fill) {
  while (list.children.length > items.length) list.lastElementChild.remove();
  while (list.children.length < items.length) list.append(find(template).content.firstElementChild.cloneNode(true));
  items.forEach((item, index) => fill(list.children[index], item));
}

/** Returns "our_free_kick" as "Our free kick". */
export const sentence = (name) => name.replaceAll("_", " ").replace(/^./, (first) => first.toUpperCase());

/** Fills a menu with `[value, label]` pairs, and keeps its choice if that is still among them. */
export function fillMenu(menu, choices) {
  const chosen = menu.value;
  fillRows(menu, "#choice-row", choices, (option, [value, label]) => {
    option.value = value;
    write(option, label);
  });
  if (menu.value !== chosen && choices.some(([value]) => value === chosen)) menu.value = chosen;
}

/** Makes a button a switch, and calls `changed` with its new state after each click. */
export function makeSwitch(button, changed) {
  button.onclick = () => {
    button.ariaPressed = !isOn(button);
    changed(isOn(button));
  };
}

export const isOn = (button) => button.ariaPressed === "true";

/** Returns whether a key press is meant for a text field or a menu. */
export const isTyping = ({ target }) => target.matches("select, input:not([type=range])");

/** Has the browser save `text` as a file. */
export function download({ name, text }) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  URL.revokeObjectURL(href);
}

/** Returns 83.456 as "1:23.45". */
export function exactMinutes(seconds) {
  const hundredths = Math.floor(100 * seconds + 1e-6);
  return `${minutes(Math.floor(hundredths / 100))}.${String(hundredths % 100).padStart(2, "0")}`;
}

/** Returns 83.456 as "1:23". */
export function minutes(seconds) {
  const whole = Math.round(Math.abs(seconds));
  return `${seconds < -0.5 ? "−" : ""}${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}
