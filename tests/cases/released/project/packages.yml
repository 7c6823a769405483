packages: [{local: shelf}]
