/**
 * V8 has a dozen kinds of string. Once `text.charCodeAt` has met five of them, as it does in any real app, the method
 * is looked up for each character, which halves the writer's speed. `charCodeAt.call(text, …)` needs no look-up.
 */
// eslint-disable-next-line @typescript-eslint/unbound-method -- it is always called on a string
export const { charCodeAt } = String.prototype;
