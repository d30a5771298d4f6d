"""What a trackside may say, drawn at random, as the packets of a scenario (SUBSET-026 chapter 7)."""

from etcs_orchestrator.scenario.identities import NID_RADIO, NID_RBC

LEVELS = ("L0", "LNTC", "L1", "L2", "L3")
# By Q_SCALE, the furthest that a packet's distances go. The first leaves room for an LRBG far behind.
_REACH_M = {0: 2000, 1: 25_000, 2: 60_000}
_PACKETS_SINCE_2 = (40, 69, 88)
_VARIABLES_SINCE_2 = ("Q_MAMODE", "V_NVLIMSUPERV")


def in_version_1(packets):
    """Without what a version 1 RBC cannot say (SUBSET-026 6.5.1)."""
    known = (one for one in packets if one["packet"] not in _PACKETS_SINCE_2 and one.get("M_MAMODE") != "LS")
    return [{name: value for name, value in one.items() if name not in _VARIABLES_SINCE_2} for one in known]


class Line:
    """A line whose trains run at up to `top_kmh`."""

    def __init__(self, dice, top_kmh):
        self.dice, self.top_kmh = dice, top_kmh
        self.fast = top_kmh > 200

    def chance(self, share):
        return self.dice.random() < share

    def flag(self, share=0.5):
        return int(self.chance(share))

    def metres(self, least, most):
        """Whole tens, which every scale can say."""
        return 10 * self.dice.randint(least // 10, max(least, most) // 10)

    def length(self, least, most):
        return f"{self.metres(least, most)} m"

    def ahead(self, least=20, most=400):
        return f"{self.metres(least, most * (4 if self.fast else 1))} m ahead"

    def speed(self, least_kmh=20):
        """In steps of 5 km/h. A fast line is seldom slow."""
        if self.chance(0.85 if self.fast else 0.3):
            return self.top_kmh // 5
        return self.dice.randint(least_kmh // 5, self.top_kmh // 5)

    def packet(self, number, **values):
        return {"packet": number, "Q_SCALE": self.dice.randrange(3), **values}

    def _timer(self, length_m):
        if self.chance(0.7):
            return {}
        seconds = self.dice.choice((self.dice.randint(5, 90), 1023))
        return {
            "Q_SECTIONTIMER": 1,
            "T_SECTIONTIMER": seconds,
            "D_SECTIONTIMERSTOPLOC": self.length(0, length_m),
        }

    def _beyond_the_end(self, end_m):
        def release():
            return self.dice.choice((126, 127, self.dice.randint(0, 10)))

        values = {"Q_DANGERPOINT": 0}
        if self.chance(0.6):
            values = {"Q_DANGERPOINT": 1, "D_DP": self.length(0, 100), "V_RELEASEDP": release()}
        if self.chance(0.3):
            values |= {"Q_OVERLAP": 1, "D_STARTOL": self.length(0, end_m), "T_OL": self.dice.randint(5, 90)}
            values |= {"D_OL": self.length(100, 300), "V_RELEASEOL": release()}
        if self.chance(0.2):
            values |= {"Q_ENDTIMER": 1, "T_ENDTIMER": self.dice.randint(5, 90)}
            values |= {"D_ENDTIMERSTARTLOC": self.length(0, end_m)}
        return values

    def authority(self, number, behind_m=0):
        """Packet 12 or 15 with the description that covers it. Its reference is `behind_m` in rear."""
        scale = self.dice.choice((1, 2)) if self.fast and self.chance(0.8) else self.dice.randrange(3)
        reach_m = _REACH_M[scale] if self.fast or self.chance(0.4) else 900
        lengths = [self.metres(reach_m // 10, reach_m // 3) for _ in range(self.dice.randint(1, 3))]
        lengths[0] += behind_m
        *sections, end_m = lengths
        ma = {"packet": number, "Q_SCALE": scale, "L_ENDSECTION": f"{end_m} m", **self._timer(end_m)}
        ma["sections"] = [{"L_SECTION": f"{one} m", **self._timer(one)} for one in sections]
        if self.chance(0.15):
            ma |= {"V_LOA": self.speed(), "T_LOA": self.dice.choice((1023, self.dice.randint(5, 90)))}
        ma |= self._beyond_the_end(end_m)
        if number == 12:
            ma["V_MAIN"] = self.speed() if self.chance(0.95) else 0
        return [ma, *self._description(scale, sum(lengths) + 400)]

    def _description(self, scale, length_m):
        first_m = self.metres(10, length_m // 2)
        steps = ("0 m", f"{first_m} m", f"{length_m - first_m} m")
        slopes = [self.dice.randint(0, 12), self.dice.randint(0, 12), 255]
        gradients = [
            {"D_GRADIENT": step, "Q_GDIR": self.flag(), "G_A": slope}
            for step, slope in zip(steps, slopes, strict=True)
        ]
        speeds = [
            {"D_STATIC": step, "V_STATIC": speed, "Q_FRONT": self.flag()}
            for step, speed in zip(steps, (self.speed(), self.speed(), 127), strict=True)
        ]
        return [
            {"packet": 21, "Q_SCALE": scale, "gradients": gradients},
            {"packet": 27, "Q_SCALE": scale, "speeds": speeds},
        ]

    def mode_profile(self, modes):
        return self.packet(
            80,
            D_MAMODE=self.dice.choice((0, self.ahead(50, 200))),
            M_MAMODE=self.dice.choice(modes),
            V_MAMODE=self.dice.choice((127, self.speed())),
            L_MAMODE=self.length(50, 600),
            L_ACKMAMODE=self.length(0, 300),
            Q_MAMODE=self.flag(),
        )

    def linking(self, nid_bg, nominal):
        return self.packet(
            5,
            D_LINK=self.ahead(100, 300),
            NID_BG=nid_bg,
            Q_LINKORIENTATION=int(nominal),
            Q_LINKREACTION=self.dice.randrange(3),
            Q_LOCACC=self.dice.randint(1, 20),
        )

    def level_order(self, ntcs):
        def level(name):
            return {"M_LEVELTR": name} | ({"NID_NTC": self.dice.choice(ntcs)} if name == "LNTC" else {})

        levels = [level(name) for name in self.dice.sample(LEVELS, self.dice.randint(1, 2))]
        if self.chance(0.15):
            return {"packet": 46, "levels": levels}
        windows = [one | {"L_ACKLEVELTR": self.length(0, 200)} for one in levels]
        return self.packet(41, D_LEVELTR="now" if self.chance(0.4) else self.ahead(), levels=windows)

    def session_order(self):
        return {"packet": 42, "Q_RBC": self.flag(0.85), "Q_SLEEPSESSION": self.flag()}

    def handover(self):
        other = self.dice.randrange(3)
        return self.packet(
            131, D_RBCTR=self.ahead(), NID_RBC=NID_RBC + other, NID_RADIO=NID_RADIO - 256 * other
        )

    def national_values(self):
        dice = self.dice
        return self.packet(
            3,
            D_VALIDNV="now" if self.chance(0.7) else self.ahead(),
            V_NVUNFIT=self.speed(),
            V_NVLIMSUPERV=self.speed(),
            V_NVSTFF=dice.randint(4, 16),
            V_NVONSIGHT=dice.randint(4, 10),
            V_NVSHUNT=dice.randint(4, 10),
            V_NVREL=dice.randint(2, 10),
            V_NVALLOWOVTRP=dice.randint(0, 8),
            D_NVROLL=self.length(10, 30),
            D_NVOVTRP=self.length(50, 400),
            T_NVOVTRP=dice.randint(10, 120),
            D_NVPOTRP=self.length(0, 200),
            D_NVSTFF=dice.choice((32767, self.length(100, 900))),
            M_NVCONTACT=dice.randrange(3),
            T_NVCONTACT=dice.choice((255, 255, dice.randint(10, 60))),
            M_NVDERUN=self.flag(),
            Q_NVEMRRLS=self.flag(),
            Q_NVDRIVER_ADHES=self.flag(),
        )

    def restriction(self):
        name = self.dice.choice((1, 2, 3, 255))
        if name != 255 and self.chance(0.3):
            return {"packet": 66, "NID_TSR": name}
        where = {"D_TSR": self.ahead(), "L_TSR": self.length(10, 500), "Q_FRONT": self.flag()}
        return self.packet(65, NID_TSR=name, V_TSR=self.speed(), **where)

    def text(self):
        dice = self.dice
        values = {
            "Q_TEXTCLASS": self.flag(),
            "Q_TEXTDISPLAY": self.flag(),
            "D_TEXTDISPLAY": dice.choice((0, self.ahead())),
            "L_TEXTDISPLAY": dice.choice((32767, self.length(20, 300))),
            "T_TEXTDISPLAY": dice.randint(3, 40),
            "Q_TEXTCONFIRM": dice.choice((0, 0, 1, 2, 3)),
        }
        return self.packet(72, X_TEXT=f"Notice {dice.randrange(1000)}", **values)

    def condition(self):
        dice, stretch = self.dice, {"D_TRACKCOND": self.ahead(), "L_TRACKCOND": self.length(20, 400)}
        crossing = {"Q_LXSTATUS": 1, "V_LX": self.speed(), "Q_STOPLX": 0} if self.chance(0.5) else {}
        choices = (
            (68, {"M_TRACKCOND": dice.randrange(11), **stretch}),
            (68, {"M_TRACKCOND": dice.randrange(11), **stretch}),
            (68, {"Q_TRACKINIT": 1, "D_TRACKINIT": self.ahead()}),
            (69, {"M_PLATFORM": dice.randrange(14), "Q_PLATFORM": dice.randrange(3), **stretch}),
            (39, {"D_TRACTION": self.ahead(), "M_VOLTAGE": 0}),
            (40, {"D_CURRENT": self.ahead(), "M_CURRENT": dice.randint(1, 1000)}),
            (70, {"D_SUITABILITY": self.ahead(), "Q_SUITABILITY": 1, "M_AXLELOADCAT": dice.randrange(13)}),
            (71, {"D_ADHESION": self.ahead(), "L_ADHESION": self.length(20, 900), "M_ADHESION": self.flag()}),
            (88, {"NID_LX": dice.randrange(4), "D_LX": self.ahead(), "L_LX": "20 m", **crossing}),
        )
        number, values = dice.choice(choices)
        return self.packet(number, **values)

    def signal(self):
        """What only a balise says."""
        return self.dice.choice(
            (
                {"packet": 137, "Q_SRSTOP": self.flag()},
                {"packet": 132, "Q_ASPECT": self.flag()},
                {"packet": 135},
                {"packet": 254},
            )
        )

    def reporting(self):
        """What only an RBC says."""
        dice = self.dice
        if self.chance(0.4):
            return {
                "packet": 57,
                "T_MAR": dice.randint(0, 30),
                "T_TIMEOUTRQST": 10,
                "T_CYCRQST": dice.randint(5, 60),
            }
        cycles = {"T_CYCLOC": dice.choice((255, dice.randint(3, 30))), "M_LOC": dice.randrange(3)}
        return self.packet(58, D_CYCLOC=dice.choice((32767, self.length(100, 900))), **cycles)

    def reversing_area(self):
        return [
            self.packet(138, D_STARTREVERSE=0, L_REVERSEAREA="2000 m"),
            self.packet(139, D_REVERSE=self.length(2000, 2400), V_REVERSE=self.dice.randint(4, 10)),
        ]

    def radio_order(self):
        """A message without packets, as the keys of the action `radio`."""
        dice, scale = self.dice, {"Q_SCALE": self.dice.randrange(3)}
        choices = (
            {"message": 15, "NID_EM": dice.randrange(3), "D_EMERGENCYSTOP": self.ahead(0, 600), **scale},
            {"message": 15, "NID_EM": dice.randrange(3), "D_EMERGENCYSTOP": self.ahead(0, 600), **scale},
            {"message": 16, "NID_EM": dice.randrange(3)},
            {"message": 18, "NID_EM": dice.randrange(3)},
            {"message": 2, "D_SR": dice.choice((32767, self.length(50, 900))), **scale},
            {
                "message": 34,
                "D_TAFDISPLAY": self.ahead(0, 100),
                "L_TAFDISPLAY": self.length(50, 500),
                **scale,
            },
        )
        return dice.choice(choices)
