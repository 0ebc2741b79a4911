"""Every topic of the graph. Names without a leading slash lie under the team's namespace."""

from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy

from soccer_core.drawing import Drawing, Layers
from soccer_core.game import GameState
from soccer_core.manual import BallCommand, ManualRobots
from soccer_core.orders import Commands, Feedbacks, Intents
from soccer_core.playback import Playback
from soccer_core.reasons import Decision, Plans
from soccer_core.timeline import Timeline
from soccer_core.vision import Detections, Fix, Geometry, Sighting
from soccer_core.world import World

T = TypeVar("T")


@dataclass(frozen=True)
class Topic(Generic[T]):
    """The name, type and quality of service (QoS) of one topic."""

    name: str
    kind: type[T] | str  # a value that travels as the soccer.msg of the same name, `bool`, or "package/Message"
    qos: QoSProfile  # what our subscribers ask for
    help: str
    one_publisher: bool = False  # two would contradict each other, and draw a warning

    @property
    def offered_qos(self) -> QoSProfile:
        """What our publishers offer, which is always reliable delivery, since ROS's default subscriber demands it.

        A best-effort subscriber is still served best-effort. A publisher keeps only its last `depth` messages, and
        overwrites them whether or not they were acknowledged, so it never waits for a subscriber.
        """
        return QoSProfile(depth=self.qos.depth, durability=self.qos.durability)

    def as_stream(self) -> "Topic[T]":
        """Returns the topic for a best-effort subscriber, which saves the acknowledgements of a value that repeats."""
        return replace(self, qos=stream())


def stream(depth: int = 1) -> QoSProfile:
    """Returns the QoS for data whose next message replaces a lost one. `depth` allows one message from each source."""
    return QoSProfile(depth=depth, reliability=ReliabilityPolicy.BEST_EFFORT)


LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
RELIABLE = QoSProfile(depth=16)
RVIZ = QoSProfile(depth=1)  # reliable, which a display added by hand asks for

DETECTIONS = Topic("detections", Detections, stream(8), "One frame from one overhead camera")
GEOMETRY = Topic("geometry", Geometry, LATCHED, "The field's sizes and the cameras' places")
GAME_STATE = Topic("game_state", GameState, LATCHED, "The referee's commands, from our side", one_publisher=True)
WORLD = Topic("world", World, stream(), "The filtered, predicted field", one_publisher=True)
INTENTS = Topic("intents", Intents, stream(), "What strategy wants of each robot", one_publisher=True)
COMMANDS = Topic("commands", Commands, stream(), "Safe, legal velocities and kicks", one_publisher=True)
DECISION = Topic("decision", Decision, stream(), "Each robot's skill and the options weighed, while somebody listens")
PLANS = Topic("plans", Plans, stream(), "Each robot's route and what holds it back, while somebody listens")
FEEDBACK = Topic("feedback", Feedbacks, stream(16), "Ball sensors, batteries and faults")
SIGHTINGS = Topic("sightings", Sighting, stream(16), "The ball, as a robot's own camera sees it")
FIXES = Topic("fixes", Fix, stream(16), "Where a robot's own camera puts it")
DRAWINGS = Topic("drawings", Drawing, stream(8), "What each stage drew on the watched layers")
WATCHED_LAYERS = Topic("watched_layers", Layers, LATCHED, "The layers that someone is looking at")
EMERGENCY_STOP = Topic("emergency_stop", bool, LATCHED, "True holds every robot still")
MANUAL_ROBOTS = Topic("manual_robots", ManualRobots, LATCHED, "The robots that are driven by hand")
PLAYBACK = Topic("playback", Playback, LATCHED, "How fast the field runs, and how far a log has got")
PLAYBACK_SPEED: Topic[Any] = Topic("playback_speed", "std_msgs/Float64", RELIABLE, "Sets the log's speed; 0 pauses")
PLAYBACK_SEEK: Topic[Any] = Topic("playback_seek", "std_msgs/Float64", RELIABLE, "Jumps to this second of the log")
PLAYBACK_STEP: Topic[Any] = Topic("playback_step", "std_msgs/Int32", RELIABLE, "Pauses, and moves by this many frames")
TIMELINE = Topic("timeline", Timeline, LATCHED, "The goals, shots, fouls, cards, calls and faults of a recording")
TODAYS_INTENTS = Topic("today/intents", Intents, stream(), "Today's intents for a bag's world, while somebody listens")
TODAYS_DECISION = Topic("today/decision", Decision, stream(), "The decision that goes with them")
TODAYS_PLANS = Topic("today/plans", Plans, stream(), "The plans that go with them")
PARAMETER_EVENTS: Topic[Any] = Topic("/parameter_events", "rcl_interfaces/ParameterEvent", RELIABLE, "Each change")
DIAGNOSTICS: Topic[Any] = Topic("/diagnostics", "diagnostic_msgs/DiagnosticArray", RELIABLE, "Each node's health")
DIAGNOSTICS_TREE: Topic[Any] = Topic("/diagnostics_agg", DIAGNOSTICS.kind, RVIZ, "All of it, for rqt_robot_monitor")
STARTING: Topic[Any] = Topic("starting", "std_msgs/String", LATCHED, "The nodes not yet up; it exists only until then")
TF: Topic[Any] = Topic("/tf", "tf2_msgs/TFMessage", RELIABLE, "Ball and robots in `field`, if tf2_msgs is installed")
MARKERS: Topic[Any] = Topic("markers", "visualization_msgs/MarkerArray", RVIZ, "The field and its layers, for rviz")
SCORE_MAP: Topic[Any] = Topic("score_map", "nav_msgs/OccupancyGrid", RVIZ, "A layer's heat map, for rviz")
PICTURE: Topic[Any] = Topic("picture/compressed", "sensor_msgs/CompressedImage", RVIZ, "The humanoids, from nearby")
ROBOT_DESCRIPTION: Topic[Any] = Topic("robot_description", "std_msgs/String", LATCHED, "The humanoid's URDF")

CHOICES: tuple[Topic[Any], ...] = (INTENTS, DECISION, PLANS)
TODAYS_CHOICES: tuple[Topic[Any], ...] = (TODAYS_INTENTS, TODAYS_DECISION, TODAYS_PLANS)


def tracked_pose(body: str) -> Topic[Any]:
    """Returns the topic with the pose of `ball`, `robot_ID` or `opponent_ID`."""
    return Topic(f"tracked/{body}/pose", "geometry_msgs/PoseStamped", RELIABLE, "Also for `ball` and `opponent_ID`")


def tracked_twist(body: str) -> Topic[Any]:
    """Returns the topic with the velocity of `ball`, `robot_ID` or `opponent_ID`."""
    return Topic(f"tracked/{body}/twist", "geometry_msgs/TwistStamped", RELIABLE, "Its velocity, in the field's axes")


def cmd_vel(id: int) -> Topic[Any]:
    """Returns the topic on which a robot is driven by hand."""
    return Topic(f"robot_{id}/cmd_vel", "geometry_msgs/Twist", stream(), "Drives it by hand, in its own frame")


def cmd_ball(id: int) -> Topic[BallCommand]:
    """Returns the topic on which a robot that is driven by hand is told to kick or dribble."""
    return Topic(f"robot_{id}/cmd_ball", BallCommand, stream(), "Kicks, chips and dribbles by hand")


def odometry(id: int) -> Topic[Any]:
    """Returns the topic on which a robot's bridge publishes its odometry."""
    return Topic(f"robot_{id}/odometry", "nav_msgs/Odometry", stream(8), "A robot's own idea of its pose and velocity")


def field_odometry(id: int) -> Topic[Any]:
    """Returns the topic of a robot's odometry as the cameras correct it, in the team frame."""
    return Topic(f"robot_{id}/field_odometry", "nav_msgs/Odometry", stream(8), "Likewise, corrected by the cameras")


def pose(id: int) -> Topic[Any]:
    """Returns the topic with a robot's pose by its own camera."""
    return Topic(f"robot_{id}/pose", "geometry_msgs/PoseWithCovarianceStamped", RVIZ, "Its pose by its own camera")


def rendered_image(id: int) -> Topic[Any]:
    """Returns the topic with a robot's view of the built-in field."""
    return Topic(f"robot_{id}/image_rendered", "sensor_msgs/Image", RVIZ, "Its view of the built-in field")


def camera_info(id: int) -> Topic[Any]:
    """Returns the topic that goes with `rendered_image`, as a camera driver's does with its images."""
    return Topic(f"robot_{id}/camera_info", "sensor_msgs/CameraInfo", RVIZ, "The lens of that rendered view")


def raw_image(id: int) -> Topic[Any]:
    """Returns the topic with the image that a robot's camera node works on."""
    return Topic(f"robot_{id}/image_raw", "sensor_msgs/Image", RVIZ, "The image that its camera node works on")


def segmented_image(id: int) -> Topic[Any]:
    """Returns the topic with that image's colour classes."""
    return Topic(f"robot_{id}/image_segmented", "sensor_msgs/Image", RVIZ, "Its colours, and what was found in them")


def joint_states(id: int) -> Topic[Any]:
    """Returns the topic with a humanoid's joint angles."""
    return Topic(f"robot_{id}/joint_states", "sensor_msgs/JointState", RVIZ, "A humanoid's angles, by its encoders")


PER_ROBOT = (
    *(cmd_vel, cmd_ball, odometry, field_odometry, pose),
    *(rendered_image, camera_info, raw_image, segmented_image, joint_states),
)
