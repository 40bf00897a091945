import { addChecking } from "./checking.js";
import { restore } from "./choices.js";
import { endWith, withAlert } from "./display.js";
import { addDropping } from "./drop.js";
import { addFields } from "./fields.js";
import { addRuns } from "./runs.js";
import { quit } from "./server.js";

addFields();
addDropping();
addChecking();
restore();
byId("alert").onclick = () => byId("alert").replaceChildren();
byId("quit").onclick = withAlert(async () => {
  await quit();
  endWith("empalign has ended, and you can close this tab. Your files and runs are kept.");
});
await withAlert(addRuns)();
document.body.dataset.ready = "true";
