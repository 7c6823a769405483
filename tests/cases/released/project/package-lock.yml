packages:
  - local: shelf
    name: shelf
sha1_hash: f03b4c351a0b38a3283fc229e54e03e342bc1f72
