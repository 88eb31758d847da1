// Starts the workbench.

import { startDesk } from "./desk.js";
import { startFrame } from "./frame.js";
import { grammar } from "./grammar.js";
import { startKeys } from "./keys.js";
import { startSaving } from "./saving.js";
import { startSentence } from "./sentence.js";
import { startStack } from "./stack.js";

startFrame();
startDesk();
startSaving();
startStack();
startSentence();
startKeys();
await grammar.open();
