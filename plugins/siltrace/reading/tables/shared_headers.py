"""The headers of columns that several families of tables have."""

TAG_HEADERS = "Device tag;Device tags;Tags;Tag no;Tag number;Tag name;Instrument tag;Component tag;Equipment tag;Device"
DESCRIPTION_HEADERS = "Description;Device description;Component description"
MODEL_HEADERS = "Model;Model no;Model number"
ITEM_HEADERS = "Item;Item no;Item number;Item ID;FMEA item;FMEA items;Mode ID"
SOURCE_HEADERS = "Data source;Source of data;Failure rate source;Failure data source;Data reference"
RATE_HEADERS = "λ;Failure rate;Failure rate λ;λ total;Total failure rate;Total λ;Mode failure rate;FIT;FIT rate"
