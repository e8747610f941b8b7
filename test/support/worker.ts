import "./pool-fix.ts";
import localWorker from "../../src/local/index.ts";
import { underLimits } from "./platform-limits.ts";

/** What the tests call, and what the real queues deliver to. */
export default underLimits(localWorker);
