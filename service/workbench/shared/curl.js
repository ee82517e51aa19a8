// The "Copy as curl" button of a panel. The key stays out of the command, which may get shared.
import { hasKey } from "./api.js";
import { element } from "./dom.js";

const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;

/** `request` gives the path, and either a JSON `body` or a `file` name. */
export function addCurlButton(section, request) {
  const button = element("button", { type: "button", className: "curl" }, "Copy as curl");
  const shown = element("textarea", {
    className: "command",
    readOnly: true,
    rows: 3,
    hidden: true,
  });
  shown.ariaLabel = "The curl command";
  button.onclick = async () => {
    const { path, body, file } = request() ?? {};
    if (!path) return;
    const words = ["curl -s", quoted(new URL(path, document.baseURI).href)];
    if (hasKey()) words.push('-H "Authorization: Bearer $SCRIPLAB_API_KEY"');
    words.push(file ? `--data-binary ${quoted(`@${file}`)}` : `-d ${quoted(JSON.stringify(body))}`);
    shown.value = words.join(" ");
    try {
      await navigator.clipboard.writeText(shown.value);
      button.textContent = "Copied";
      setTimeout(() => (button.textContent = "Copy as curl"), 1500);
    } catch {
      // Without HTTPS or permission there is no clipboard, so offer the text to copy by hand.
      shown.hidden = false;
      shown.select();
    }
  };
  section.querySelector("h2").after(button, shown);
}
