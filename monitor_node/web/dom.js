// Small helpers for the page's elements. Text goes in only as text, never as markup.

export const find = (selector, within = document) => within.querySelector(selector);

/** Leaves an unchanged element alone, so that a selection in it lasts. */
export function write(element, text) {
  if (element.textContent !== String(text)) element.textContent = text;
}

/** Shows `text` in `element`, or hides the element where there is none. */
export function announce(element, text) {
  element.hidden = !text;
  write(element, text);
}

/** Keeps one copy of `template` in `list` for each item. Rows are reused, so that a click survives an update. */
export function fillRows(list, template, items, fill) {
  while (list.children.length > items.length) list.lastElementChild.remove();
  while (list.children.length < items.length) list.append(find(template).content.firstElementChild.cloneNode(true));
  items.forEach((item, index) => fill(list.children[index], item));
}

/** "our_free_kick" as "Our free kick". */
export const sentence = (name) => name.replaceAll("_", " ").replace(/^./, (first) => first.toUpperCase());

export function minutes(seconds) {
  const whole = Math.round(Math.abs(seconds));
  return `${seconds < -0.5 ? "−" : ""}${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}
