import type { Screen } from "../screen.ts";
import { deliveryScreen } from "./delivery.tsx";
import { endpointScreen } from "./endpoint.tsx";
import { endpointsScreen } from "./endpoints.tsx";
import type { Host } from "./host.ts";

export function webhookScreens(host: Host): Screen[] {
  return [endpointsScreen(host), endpointScreen(host), deliveryScreen(host)];
}
