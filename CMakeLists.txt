# Builds `soccer` for colcon. setup.py runs this file too, with SOCCER_WHEEL=ON, and packs the Python itself.
cmake_minimum_required(VERSION 3.21)
project(soccer C CXX)

set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
option(SOCCER_WHEEL "Build only the messages, the firmware and shared files, for a Python wheel" OFF)

find_package(ament_cmake REQUIRED)
find_package(rosidl_default_generators REQUIRED)
find_package(builtin_interfaces REQUIRED)

if(SOCCER_WHEEL)
  # No C++ node will ever load these messages, and C++ type support is most of the build time.
  list(FILTER AMENT_EXTENSIONS_rosidl_generate_idl_interfaces EXCLUDE REGEX "^rosidl_typesupport_.*cpp:")
endif()

file(GLOB interfaces RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS msg/*.msg srv/*.srv)
rosidl_generate_interfaces(soccer ${interfaces} DEPENDENCIES builtin_interfaces)
ament_export_dependencies(rosidl_default_runtime)

# -DCMAKE_UNITY_BUILD=ON reads the heavy headers once instead of once a message, which saves minutes. These cannot be merged.
foreach(target soccer__rosidl_generator_c soccer__rosidl_typesupport_introspection_cpp)
  if(TARGET ${target})
    set_property(TARGET ${target} PROPERTY UNITY_BUILD OFF)
  endif()
endforeach()

# ROS from PyPI names include folders of the machine that built it.
get_directory_property(imported IMPORTED_TARGETS)
list(FILTER imported INCLUDE REGEX "__rosidl_generator_py$")
set_property(TARGET ${imported} PROPERTY INTERFACE_INCLUDE_DIRECTORIES "")

# The virtual STM32 runs the real firmware: its core, the motor model and the host's board.
file(GLOB firmware CONFIGURE_DEPENDS firmware/*.c firmware/core/*.c firmware/model/*.c firmware/host/*.c)
add_library(soccer_firmware SHARED ${firmware})
target_include_directories(soccer_firmware PRIVATE firmware firmware/core firmware/model)
target_compile_options(soccer_firmware PRIVATE -O2 -Wall -Wextra)
set_target_properties(soccer_firmware PROPERTIES C_STANDARD 99 UNITY_BUILD OFF)
install(TARGETS soccer_firmware LIBRARY DESTINATION lib)

install(DIRECTORY config launch DESTINATION share/soccer PATTERN __pycache__ EXCLUDE)

# `ros2 run soccer NAME` runs MODULE, for each NAME=MODULE. A test holds this list to soccer_ros/graph.py.
set(executables
  ssl_vision=ssl_vision_node.node referee=referee_node.node tracker=tracker_node.node strategy=strategy_node.node
  planner=planner_node.node robot_bridge=robot_bridge_node.node simulated_bridge=robot_bridge_node.simulated.node
  radio=robot_bridge_node.radio.node camera=camera_node.node monitor=monitor_node.node
  recorder=monitor_node.recorder.node simulator=simulator_node.node player=simulator_node.replay.node
  bag_player=soccer_match.bags.node humanoid=soccer_match.humanoid.node behavior=humanoid_node.node
  scoreboard=soccer_cli.scoreboard.node team=soccer_ros.joint soccer=soccer_cli)
set(python "${Python3_EXECUTABLE}")
if(SOCCER_WHEEL)
  set(python "$(dirname \"$0\")/../../bin/python")  # of the virtual environment that the wheel lands in
endif()
foreach(executable ${executables})
  string(REGEX MATCH "(.*)=(.*)" _ ${executable})
  set(script ${PROJECT_BINARY_DIR}/script/${CMAKE_MATCH_1})
  file(WRITE ${script} "#!/bin/sh\nexport PYTHONSAFEPATH=1 OPENBLAS_NUM_THREADS=\${OPENBLAS_NUM_THREADS:-1}\n"
                       "exec \"${python}\" -m ${CMAKE_MATCH_2} \"$@\"\n")
  install(PROGRAMS ${script} DESTINATION lib/soccer)
endforeach()

if(NOT SOCCER_WHEEL)
  file(GLOB packages LIST_DIRECTORIES true CONFIGURE_DEPENDS *_node soccer_*)
  install(DIRECTORY ${packages} DESTINATION ${PYTHON_INSTALL_DIR} PATTERN __pycache__ EXCLUDE PATTERN *_pb2.py* EXCLUDE)

  # The machine's own protoc writes code that suits the machine's own protobuf.
  find_program(PROTOC protoc REQUIRED)
  file(GLOB protos RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS soccer_wire/proto/*.proto)
  list(TRANSFORM protos REPLACE "(.*)\\.proto$" "${PROJECT_BINARY_DIR}/\\1_pb2.py" OUTPUT_VARIABLE compiled)
  add_custom_command(
    OUTPUT ${compiled}
    COMMAND ${PROTOC} --proto_path=. --python_out=${PROJECT_BINARY_DIR} ${protos}
    DEPENDS ${protos}
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  add_custom_target(league_packets ALL DEPENDS ${compiled})
  install(FILES ${compiled} DESTINATION ${PYTHON_INSTALL_DIR}/soccer_wire/proto)

  install(PROGRAMS ${PROJECT_BINARY_DIR}/script/soccer DESTINATION bin)
endif()

ament_package()
