import { remember } from "../shared/memo.js";

const PASSWORD = "(password|passwd|pwd|passphrase)";
const HASH = new RegExp(
  `^(\\w*${PASSWORD}(hash(ed)?|digest|salt|encrypted)|pass(hash|salt)|(hashed|encrypted)\\w*${PASSWORD}|hash${PASSWORD}|salt)$`,
);
const STORE = new RegExp(`^((user|account|login)?${PASSWORD}|(totp|otp|mfa|twofactor|twofa|tfa)\\w*secret)$`);

const KEY = /^(secret|privatekey|(resetpassword|passwordreset)token|\w*tokenhash|hashed\w*token)$/;

const verdicts = new Map<string, boolean>();

/** Makes `password_hash` and `passwordHash` the same. */
export const normalName = (name: string): string => name.replaceAll("_", "").toLowerCase();

/** `passwordHash`, `salt`: nothing that a user types in, so it can only have come from a store. */
export function isHash(name: string): boolean {
  return HASH.test(normalName(name));
}

/** A name under which credentials are clearly stored. `newPassword`, `hasPassword` and `token` are not such names. */
export function isCredential(name: string): boolean {
  return remember(verdicts, name, () => isHash(name) || STORE.test(normalName(name)) || isKey(name));
}

/** `secret`, `resetPasswordToken`: an app may show one when it makes it, so only one that was loaded is a leak. */
export function isKey(name: string): boolean {
  return KEY.test(normalName(name));
}
