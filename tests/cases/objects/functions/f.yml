functions: [{name: f, arguments: [{name: x, data_type: int}], returns: {data_type: int}}]
