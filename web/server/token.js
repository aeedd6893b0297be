const KEY = "lumabus.token";

let token = stored(() => localStorage.getItem(KEY));

/**
 * A browser may be set to refuse storage. The token then lasts as long as the page.
 * @template T
 * @param {() => T} access
 */
function stored(access) {
  try {
    return access();
  } catch {
    return null;
  }
}

export const currentToken = () => token;

/** @param {string | null} value */
export function keepToken(value) {
  token = value;
  stored(() => (value ? localStorage.setItem(KEY, value) : localStorage.removeItem(KEY)));
}

/**
 * The token in a link that the server printed, which ends in `#token=…`.
 * @param {string} link
 */
export function tokenIn(link) {
  const written = link.match(/#token=(.+)$/)?.[1];
  return written && new URLSearchParams(`token=${written.replaceAll("+", "%2B")}`).get("token");
}

/** Moves the token from the address bar to storage, so that it is not bookmarked or passed on. */
export function takeTokenFromLink() {
  const linked = tokenIn(location.hash);
  if (!linked) return false;
  keepToken(linked);
  history.replaceState(null, "", location.pathname);
  return true;
}
