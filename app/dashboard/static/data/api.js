// Requests to the public API. The token travels in a header, and lasts as long as the tab.

const TOKEN = "livecut-token";

/** Fires `refused` when the server wants a token, or another one. */
export const access = new EventTarget();

export class Problem extends Error {
  constructor(code, detail) {
    super(detail);
    this.code = code;
  }
}

let token = null;
try {
  token = sessionStorage.getItem(TOKEN);
} catch {
  // The browser is set to keep nothing.
}

export const hasToken = () => Boolean(token);

export function setToken(value) {
  token = value;
  try {
    sessionStorage.setItem(TOKEN, value);
  } catch {
    // It is then asked for again after a reload.
  }
}

export const graphPath = (name, route = "") => `v1/graphs/${encodeURIComponent(name)}${route}`;

/** The response, or a `Problem`. In `query`, a list repeats its parameter and null leaves it out. */
export async function request(path, { query = {}, json, headers, ...options } = {}) {
  const url = new URL(path, document.baseURI);
  const sent = token;
  for (const [name, values] of Object.entries(query)) {
    for (const value of [values ?? []].flat()) url.searchParams.append(name, value);
  }
  const response = await fetch(url, {
    cache: "no-store",
    body: json && JSON.stringify(json),
    headers: {
      ...headers,
      ...(json && { "Content-Type": "application/json" }),
      ...(sent && { Authorization: `Bearer ${sent}` }),
    },
    ...options,
  }).catch(unreachable);
  if (response.ok) return response;
  if (response.status === 401 && sent === token) {
    access.dispatchEvent(new CustomEvent("refused", { detail: { hadToken: Boolean(sent) } }));
  }
  const problem = await response.json().catch(() => null);
  throw new Problem(
    problem?.code ?? "unreachable",
    problem?.detail ?? `the server answered ${response.status}`,
  );
}

export const call = async (path, options) => (await request(path, options)).json().catch(unreachable);

function unreachable() {
  throw new Problem("unreachable", "the server cannot be reached");
}

/** For a `catch`: passes on a problem, and lets a fault of the page's own reach the console. */
export function problemOf(error) {
  if (error instanceof Problem) return error;
  throw error;
}

/** Saves the reply as it came. A link would not carry the token. */
export async function download(path, filename, query) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await (await request(path, { query })).blob().catch(unreachable));
  link.download = filename;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
