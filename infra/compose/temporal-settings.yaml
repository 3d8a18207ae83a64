# Temporal's dynamic configuration. The server does not start without the file.
frontend.enableServerVersionCheck:
  - value: false
