import { addChecking } from "./checking.js";
import { restore } from "./choices.js";
import { reporting } from "./display.js";
import { addDropping } from "./drop.js";
import { addFields } from "./fields.js";
import { addRuns } from "./runs.js";
import { quit } from "./server.js";

// The cookie now stands for the token, which should not be copied along with the address.
history.replaceState(null, "", "/");

addFields();
addDropping();
addChecking();
restore();
byId("alert").onclick = () => byId("alert").replaceChildren();
byId("quit").onclick = reporting(async () => {
  await quit();
  byId("quit").hidden = true;
  document.querySelector("main")?.replaceChildren(element("p", "", "empalign has ended, and you can close this tab. Your files and runs are kept."));
});
await reporting(addRuns)();
document.body.dataset.ready = "true";
