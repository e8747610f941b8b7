extends:
  - recommended-strict

telemetry: "off"

rules:
  # The terms of a deployed API are its operator's to state.
  info-license: "off"
