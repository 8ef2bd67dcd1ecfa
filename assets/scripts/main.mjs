// The entry. Each part starts once Dash has drawn the layout.
import { startStage } from "./charts/refresh.mjs";
import { startControls } from "./controls/parameters.mjs";
import { startGrid } from "./controls/grid.mjs";
import { startScene } from "./lessons/focus.mjs";
import { watchServer } from "./net/connection.mjs";
import { startButtons } from "./controls/buttons.mjs";
import { waitForElement } from "./base/dom.mjs";
import { startExports } from "./page/exports.mjs";
import { startPages } from "./page/reading.mjs";
import { startPrint } from "./page/print.mjs";
import { startShare } from "./page/share.mjs";
import { startAddress } from "./state/address.mjs";

await waitForElement("charts");
watchServer();
startButtons();
startControls();
startScene();
startStage();
startGrid();
startPages();
startShare();
startExports();
startPrint();
startAddress();
