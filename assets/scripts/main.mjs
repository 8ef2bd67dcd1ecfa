// The entry. Each part starts once Dash has drawn the layout.
import { startStage } from "./charts/stage.mjs";
import { startControls } from "./controls/controls.mjs";
import { startGrid } from "./controls/grid.mjs";
import { startScene } from "./lessons/scene.mjs";
import { watchServer } from "./net/connection.mjs";
import { startButtons } from "./page/buttons.mjs";
import { appeared } from "./page/dom.mjs";
import { startExports } from "./page/exports.mjs";
import { startPages } from "./page/pages.mjs";
import { startPrint } from "./page/print.mjs";
import { startShare } from "./page/share.mjs";
import { startAddress } from "./state/address.mjs";

await appeared("charts");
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
