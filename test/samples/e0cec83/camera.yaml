camera_3:
  ros__parameters:
    calibration: /home/pi/camera.yaml
    colors: /home/pi/hall.json
    mount: {forward: 0.06, height: 0.13, pitch: 0.35}
