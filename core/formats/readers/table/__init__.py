"""Tables, whether from text with a delimiter, a workbook or Parquet. Start reading at `choice.py`."""
