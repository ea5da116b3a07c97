"""Problems and schedules as CSV files and workbooks."""
