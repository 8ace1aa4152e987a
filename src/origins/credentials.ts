import { remember } from "../shared/memo.js";

const PASSWORD = "(password|passwd|pwd|passphrase)";
const HASH = new RegExp(
  `^(\\w*${PASSWORD}(hash(ed)?|digest|salt|encrypted)|pass(hash|salt)|(hashed|encrypted)\\w*${PASSWORD}|hash${PASSWORD}|salt)$`,
);
const STORE = new RegExp(`^((user|account|login)?${PASSWORD}|(totp|otp|mfa|twofactor|twofa|tfa)\\w*secret)$`);

const KEY = /^(secret|privatekey|(resetpassword|passwordreset)token|\w*tokenhash|hashed\w*token)$/;

const verdicts = new Map<string, boolean>();
const normal = (name: string): string => name.replaceAll("_", "").toLowerCase();

/** `passwordHash`, `salt`: nothing that a user types in, so it can only have come from a store. */
export function isHash(name: string): boolean {
  return HASH.test(normal(name));
}

/** Plainly where a credential is kept. `newPassword`, `hasPassword` and a `token` that a login returns are not. */
export function isCredential(name: string): boolean {
  return remember(verdicts, name, () => isHash(name) || STORE.test(normal(name)) || isKey(name));
}

/** `secret`, `resetPasswordToken`: shown once when it is made, so only one that was loaded is a leak. */
export function isKey(name: string): boolean {
  return KEY.test(normal(name));
}
