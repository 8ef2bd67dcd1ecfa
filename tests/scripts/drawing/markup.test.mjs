import assert from "node:assert/strict";
import { test } from "node:test";

import { unescapeMarkup } from "../../../assets/scripts/drawing/markup.mjs";

test("each entity becomes its character, and only once", () => {
  assert.equal(unescapeMarkup("&lt;b&gt; &#36;1 &#37;{x} &amp;lt;"), "<b> $1 %{x} &lt;");
});

test("an ampersand that starts no entity of ours stays", () => {
  assert.equal(unescapeMarkup("bees & wasps; &constructor;"), "bees & wasps; &constructor;");
});
