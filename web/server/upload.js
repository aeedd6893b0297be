import { credentials, Problem } from "./api.js";

/**
 * Stores a file, and tells how much has gone, which `fetch` cannot.
 * @param {string} path Below `/api/v1/`.
 * @param {File} file
 * @param {AbortSignal} signal
 * @param {(share: number) => void} progressed
 * @returns {Promise<void>}
 */
export function upload(path, file, signal, progressed) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("PUT", `/api/v1/${path}`);
    request.responseType = "json";
    request.setRequestHeader("Content-Type", "application/octet-stream");
    for (const [name, value] of credentials()) request.setRequestHeader(name, value);
    request.upload.onprogress = ({ loaded, total }) => progressed(total ? loaded / total : 1);
    request.onloadend = () => {
      const { status, statusText, response } = request;
      const detail = status === 0 ? "the connection broke off" : statusText;
      if (status === 200) resolve();
      else reject(new Problem(response ?? { status, detail }));
    };
    signal.onabort = () => request.abort();
    request.send(file);
  });
}
