groups:
  - name: sunhouse
    description: >-
      Sunhouse's own models. The private ones are steps of a build: views that read the settings,
      and so mean nothing to a client that opens the warehouse.
    owner: {name: Sunhouse}
