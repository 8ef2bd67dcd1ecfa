// The entry. Each part starts once Dash has drawn the layout.
import { startRefresh } from "./charts/refresh.mjs";
import { startParameters } from "./controls/parameters.mjs";
import { startGrid } from "./controls/grid.mjs";
import { startFocus } from "./lessons/focus.mjs";
import { checkServer } from "./net/connection.mjs";
import { startButtons } from "./controls/buttons.mjs";
import { waitForElement } from "./base/dom.mjs";
import { startExports } from "./page/exports.mjs";
import { startReadingTabs } from "./page/reading.mjs";
import { startPrint } from "./page/print.mjs";
import { startShare } from "./page/share.mjs";
import { startAddress } from "./state/address.mjs";
import { startTheme } from "./state/theme.mjs";

startTheme();
await waitForElement("charts");
checkServer();
startButtons();
startParameters();
startFocus();
startRefresh();
startGrid();
startReadingTabs();
startShare();
startExports();
startPrint();
startAddress();
