// Builds elements. Strings always become text nodes, so nothing that a user wrote is ever read as markup.

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {NoInfer<Partial<HTMLElementTagNameMap[K]>>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function el(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  element.append(...children);
  return element;
}

/** @param {string} className @param {(Node | string)[]} children */
export const box = (className, ...children) => el("div", { className }, ...children);

/** @param {string} text */
export const hint = (text = "") => el("p", { className: "hint" }, text);

/** @param {string} text */
export const heading = (text) => el("h2", {}, text);

/** @param {string} label @param {() => unknown} action @param {Partial<HTMLButtonElement>} properties */
export const button = (label, action, properties = {}) => el("button", { onclick: action, ...properties }, label);

/**
 * Shows a message above the page, in place of any earlier one of its kind. An empty message removes it.
 * @param {string} kind
 * @param {string} message
 */
export function notify(kind, message) {
  document.getElementById(`notice-${kind}`)?.remove();
  if (!message) return;
  const dismiss = button("Dismiss", () => notify(kind, ""));
  document.getElementById("notices")?.append(el("p", { id: `notice-${kind}` }, message, dismiss));
}

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/**
 * Makes `task` run one call at a time. Calls made meanwhile become a single further one.
 * @param {() => Promise<void>} task
 */
export function coalesced(task) {
  let running = false;
  let wanted = false;
  return async () => {
    wanted = true;
    if (running) return;
    running = true;
    try {
      while (wanted) {
        wanted = false;
        await task();
      }
    } finally {
      running = false;
    }
  };
}

/** @param {[string, string][]} pairs each a value and its name */
export const stats = (pairs) => pairs.map(([value, name]) => el("div", {}, el("b", {}, value), name));

/**
 * One of the studio's tabs.
 * @typedef {object} Screen
 * @property {HTMLElement} root
 * @property {() => unknown} enter
 * @property {(event: KeyboardEvent) => boolean} [onKey] returns whether it used the key
 */
