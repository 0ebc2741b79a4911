radio:
  ros__parameters: {port: /dev/ttyUSB0, baud: 115200, format: zjunlict}
