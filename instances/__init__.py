"""Problems and schedules: their data, graphs, files and generators."""
