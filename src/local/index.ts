import { createWorker } from "../worker.ts";
import { mailbox } from "./mailbox.ts";
import { mailboxRoutes } from "./routes.tsx";

/** The entry point of `npm start`: the deployed Worker, and a mailbox that anyone can read. */
export default createWorker({ mailbox, routes: mailboxRoutes });
