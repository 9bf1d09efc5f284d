sources:
  - name: raw
    description: What the files said. These tables are user data; later releases migrate them.
    tables:
      - {name: settings, description: "sunhouse.toml with its defaults, as one JSON document."}
      - {name: files, description: Every file that has been in the inbox.}
      - {name: unmatched_sources, description: Globs of the settings that match no file.}
      - {name: rejects, description: Rows that could not be loaded.}
      - {name: runs, description: One row for each refresh that had work to do.}
      - {name: stations, description: What data files and station lists say about stations.}
      - {name: file_sites, description: The sites that have data in each file.}
      - {name: segments, description: "Runs of samples that share a file, a series and a step."}
      - {name: samples, description: "Irradiance in W/m2, with the provider's flag."}
      - {name: weather, description: Daily precipitation and snow depth.}
      - {name: air_segments, description: What each file holds of a product's weather at a site.}
      - {name: air_samples, description: "Temperature, humidity, pressure, wind and albedo."}
      - {name: reports, description: "Airport reports, in one shape whatever the format."}
      - {name: report_months, description: What each file holds of each month's reports.}
      - {name: report_snow, description: Snow depths given in airport reports.}
      - {name: grid_segments, description: "Runs of images that share a file, a mesh and a month."}
      - {name: grid_values, description: "One row for each cell of each image, in W/m2."}
