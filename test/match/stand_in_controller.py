"""A stand-in for the game controller, with as much of its operator API as a scrimmage uses.

It prints each input. Soon after the first kick-off it halts for a possible goal by blue, and gives yellow a card.
"""

import asyncio
import json
import time

from aiohttp import web

from soccer_core.addresses import REFEREE_GROUP, REFEREE_PORT
from soccer_core.geometry import ZERO
from soccer_core.league import Call, RefereePacket, Stage, TeamInfo
from soccer_match.scrimmage.controller import API_PORT
from soccer_wire import referee, udp

CALL_TIME = 0.3
FULL_TEAM = TeamInfo(max_robots=6)
NEW_MATCH = RefereePacket(0.0, Stage.NORMAL_FIRST_HALF_PRE, Call.HALT, 0, 0.0, FULL_TEAM, FULL_TEAM, placement=ZERO)
GOAL_OFFER = {"type": "ACCEPT_GOAL", "forTeam": "BLUE", "continuationIssues": [], "state": "READY_MANUAL"}


class StandInController:
    def __init__(self):
        self.packet, self.continues, self.operator = NEW_MATCH, True, None

    def change(self, **values):
        self.packet = self.packet._replace(**values)

    def call(self, call):
        self.change(call=call, call_counter=self.packet.call_counter + 1, call_time=time.time())

    async def offer(self, *actions):
        await self.operator.send_json({"matchState": None, "gcState": {"continueActions": actions}})

    async def serve(self, request):
        self.operator = web.WebSocketResponse()
        await self.operator.prepare(request)
        await self.operator.send_json({"matchState": {}, "gcState": None})
        async for message in self.operator:
            print(message.data, flush=True)
            await self.obey(json.loads(message.data))
        return self.operator

    async def obey(self, given):
        change, action = given.get("change", {}), given.get("continueAction", {}).get("type")
        self.continues = given.get("configDelta", {}).get("autoContinue", self.continues)
        if given.get("resetMatch"):
            self.packet = NEW_MATCH
        if "onPositiveHalf" in (team := change.get("updateTeamStateChange", {})):
            self.change(blue_defends_positive=team["onPositiveHalf"])
        if stage := change.get("changeStageChange"):
            self.change(stage=Stage[stage["newStage"]])
            self.call(Call.HALT)
        if action == "ACCEPT_GOAL":
            self.change(blue=self.packet.blue._replace(score=self.packet.blue.score + 1))
            await self.offer()
        elif action == "RESUME_FROM_HALT":
            self.call(Call.STOP)

    async def tick(self):
        packet = self.packet
        if not self.continues or time.time() - packet.call_time < CALL_TIME:
            return
        if following := {Call.STOP: Call.PREPARE_KICKOFF_BLUE, Call.PREPARE_KICKOFF_BLUE: Call.NORMAL_START}.get(
            packet.call
        ):
            self.call(following)
        elif packet.call is Call.NORMAL_START and not packet.yellow.yellow_cards:
            self.change(yellow=packet.yellow._replace(yellow_cards=1, max_robots=5))
            self.call(Call.HALT)
            await self.offer(GOAL_OFFER)


async def main():
    controller, application = StandInController(), web.Application()
    application.router.add_get("/api/control", controller.serve)
    runner = web.AppRunner(application)
    await runner.setup()
    await web.TCPSite(runner, udp.LOOPBACK, API_PORT).start()
    with udp.sender(udp.LOOPBACK) as outlet:
        while True:
            await controller.tick()
            udp.send(
                outlet, referee.encode(controller.packet._replace(time=time.time())), (REFEREE_GROUP, REFEREE_PORT)
            )
            await asyncio.sleep(0.025)


if __name__ == "__main__":
    asyncio.run(main())
