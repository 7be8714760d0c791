"""Files that are not text: workbooks, arrays, and the formats that are only named."""
