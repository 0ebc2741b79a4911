# venue.yaml, given as params:=venue.yaml
ssl_vision:
  ros__parameters: {vision_hosts: "10.0.0.11, 10.0.0.12"}
referee:
  ros__parameters: {referee_host: 10.0.0.10}
