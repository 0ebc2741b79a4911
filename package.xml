<?xml version="1.0"?>
<package format="3">
  <name>soccer</name>
  <version>0.1.0</version>
  <description>A complete RoboCup Small Size League team, in Python on ROS 2</description>
  <maintainer email="soccer@example.org">The soccer contributors</maintainer>
  <license>MIT</license>

  <buildtool_depend>ament_cmake</buildtool_depend>
  <buildtool_depend>rosidl_default_generators</buildtool_depend>
  <build_depend>protobuf-dev</build_depend>

  <depend>builtin_interfaces</depend>

  <exec_depend>diagnostic_msgs</exec_depend>
  <exec_depend>geometry_msgs</exec_depend>
  <exec_depend>launch</exec_depend>
  <exec_depend>launch_ros</exec_depend>
  <exec_depend>nav_msgs</exec_depend>
  <exec_depend>rcl_interfaces</exec_depend>
  <exec_depend>rclpy</exec_depend>
  <exec_depend>ros2launch</exec_depend>
  <exec_depend>ros2run</exec_depend>
  <exec_depend>rosidl_default_runtime</exec_depend>
  <exec_depend>sensor_msgs</exec_depend>
  <exec_depend>std_msgs</exec_depend>
  <exec_depend>std_srvs</exec_depend>
  <exec_depend>visualization_msgs</exec_depend>

  <exec_depend>python3-numpy</exec_depend>
  <exec_depend>python3-pip</exec_depend>
  <exec_depend>python3-protobuf</exec_depend>
  <exec_depend>python3-psutil</exec_depend>
  <exec_depend>python3-serial</exec_depend>
  <exec_depend>python3-yaml</exec_depend>

  <!-- For the team's computer. `SOCCER_ROBOT=1 rosdep install …` leaves these out, on a robot's Pi. -->
  <exec_depend condition="$SOCCER_ROBOT != 1">python3-aiohttp</exec_depend>
  <exec_depend condition="$SOCCER_ROBOT != 1">python3-cryptography</exec_depend>
  <exec_depend condition="$SOCCER_ROBOT != 1">python3-joblib</exec_depend>
  <exec_depend condition="$SOCCER_ROBOT != 1">python3-matplotlib</exec_depend>
  <exec_depend condition="$SOCCER_ROBOT != 1">python3-opencv</exec_depend>
  <exec_depend condition="$SOCCER_ROBOT != 1">python3-rich</exec_depend>
  <exec_depend condition="$SOCCER_ROBOT != 1">python3-scipy</exec_depend>
  <exec_depend condition="$SOCCER_ROBOT != 1">tf2_msgs</exec_depend>

  <!-- Ubuntu 24.04 has no package of Numba. requirements.txt lists it, with the others that come from pip. -->

  <member_of_group>rosidl_interface_packages</member_of_group>

  <export>
    <build_type>ament_cmake</build_type>
  </export>
</package>
