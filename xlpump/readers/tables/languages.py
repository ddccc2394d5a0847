"""Headings in German, French, Italian, Spanish and Portuguese, as the English that the vocabularies know."""

import re
import unicodedata
from functools import lru_cache

# Written without accents. A phrase goes without its "de", "du", "do" and the like.
_WORDS = {
    "tag": "pompa|pos|position|positionsnummer|kennzeichen|kks|aks|anlagenkennzeichen|aggregat|pumpe|repere|etiqueta"
    "|equipo|equipamento|equipement|identificacion|identificacao|codigo|sigla|pompe|bomba",
    "service": "servizio|descrizione|benennung|bezeichnung|beschreibung|verwendung|designation|servicio|servico"
    "|descripcion|descricao|denominacion|denominacao",
    "liquid": "fordermedium|flussigkeit|forderflussigkeit|fluide|liquide|produit|fluido|liquido|producto|produto",
    "temperature": "temperatur|betriebstemperatur|mediumstemperatur|fordertemperatur|temperatura",
    "density": "masse volumique|massa especifica|masa especifica",
    "sg": "densita|dichte|densite|densidad|densidade|gravedad especifica|gravidade especifica|peso especifico",
    "viscosity": "viscosita|viskositat|zahigkeit|viscosite|viscosidad|viscosidade",
    "kin": "kinematische|cinematique|cinematica",
    "dynamic": "dynamische|dynamique|dinamica",
    "vapor pressure": "tensione vapore|pressione vapore|dampfdruck|tension vapeur|tension vapor",
    "vapor": "vapeur",
    "flow": "portata|fordermenge|forderstrom|volumenstrom|durchfluss|durchflussmenge|durchsatz|menge|debit|caudal"
    "|gasto|flujo|vazao|capacidad|capacidade",
    "mass flow": "massenstrom",
    "mass": "massique|masico|massica",
    "rated flow": "nennforderstrom|nennfordermenge|auslegungsmenge|nennvolumenstrom",
    "rated head": "nennforderhohe|auslegungsforderhohe",
    "head": "prevalenza|forderhohe|hmt|amt|adt|cdt|hauteur|altura|carga",
    "pressure": "pressione|druck|pression|presion|pressao",
    "suction": "aspirazione|saugseite|saugseitig|aspiration|succion|aspiracion|succao|aspiracao",
    "discharge": "mandata|druckseite|druckseitig|refoulement|descarga|impulsion|recalque",
    "suction pressure": "saugdruck|zulaufdruck|eintrittsdruck|vordruck",
    "discharge pressure": "enddruck|austrittsdruck|forderdruck|gegendruck",
    "differential pressure": "differenzdruck|druckerhohung",
    "differential": "differentielle|diferencial",
    "suction elevation": "zulaufhohe",
    "suction lift": "saughohe",
    "elevation": "niveau|nivel|cota|elevacion|elevacao",
    "loss": "druckverlust|druckverluste|verlust|verluste|verlusthohe|reibungsverlust|pertes charge|perte charge|pertes"
    "|perdida carga|perdidas carga|perdidas|perda carga|perdas carga|perdas",
    "required": "richiesto|erforderlich|erf|requis|requerido|requerida",
    "available": "disponibile|disp|vorhanden|vorh|disponible|dispo|disponivel",
    "npsh required": "npsh pumpe",
    "npsh available": "npsh anlage|npshd",
    "efficiency": "wirkungsgrad|rendement|rendimiento|rendimento|eficiencia",
    "speed": "velocita|drehzahl|vitesse|vitesse rotation|velocidad|velocidade|rotacao|revoluciones",
    "power": "potenza|leistung|puissance|potencia",
    "shaft power": "wellenleistung|leistungsbedarf",
    "input power": "leistungsaufnahme",
    "absorbed": "assorbita|absorbee|absorbida|absorvida",
    "shaft": "arbre|eje|eixo",
    "motor": "motore|moteur",
    "motor power": "motorleistung",
    "per stage": "pro stufe|je stufe|par etage|por etapa|por estagio",
    "impeller": "girante|laufrad|roue|rodete|impulsor|rotor",
    "impeller diameter": "laufraddurchmesser",
    "diameter": "durchmesser|diametre|diametro",
    "stages": "stadi|numero stadi|stufen|stufenzahl|etages|etapas|estagios",
    "manufacturer": "hersteller|fabricant|constructeur|fabricante",
    "model": "modello|modell|modele|modelo|baugrosse",
    "type": "typ|bauart|tipo",
    "materials": "werkstoff|werkstoffe|materiau|materiaux|materiales|materiais",
    "notes": "bemerkung|bemerkungen|remarques|observations|observaciones|observacoes|notas",
    "case": "lastfall|betriebsfall|betriebspunkt|fall|cas|caso",
    "normal": "normale",
    "rated": "nenn|auslegung|nominal|nominale|diseno|projeto|calcul",
    "min": "mini|minimal|minimale|minimo|minima",
    "max": "maxi|maximal|maximale|maximo|maxima",
    "design pressure": "auslegungsdruck|berechnungsdruck",
    "design temperature": "auslegungstemperatur|berechnungstemperatur",
    "size": "nennweite|taille|tamano|tamanho",
    "margin": "zuschlag|marge|margen|margem",
    "hours": "durata|ore funzionamento|stunden|betriebsstunden|dauer|heures|duree|horas|duracion|duracao",
    "time": "ora|zeit|uhrzeit|zeitstempel|heure|horodatage|hora",
    "date": "datum|fecha|data",
    "price": "preis|strompreis|tarif|prix|precio|preco|tarifa",
    "frequency": "frequenz|frequence|frecuencia|frequencia",
    "weight": "gewicht|poids|peso",
    "voltage": "spannung|tension|tensao",
    "quantity": "anzahl|stuckzahl|quantite|cantidad|quantidade",
    "location": "standort|ort|bereich|emplacement|ubicacion|localizacao|local",
    "": "manometrique|manometrica|totale|relative|relativa|volumique|volumetrico|volumetrica|betrieb|operacion"
    "|operacao|bombeado",
}
_ENGLISH = {word: english for english, words in _WORDS.items() for word in words.split("|")}
_PHRASE = re.compile(rf"\b({'|'.join(sorted(_ENGLISH, key=len, reverse=True))})\b")
_PARTICLES = re.compile(r"\b(de|di|du|des|del|do|da|der|la|le|el|en|au|na|al|[dl](?=')|a(?= l))\b'?")


@lru_cache(maxsize=4096)
def in_english(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.lower().replace("ß", "ss"))
    bare = " ".join(_PARTICLES.sub(" ", "".join(each for each in letters if not unicodedata.combining(each))).split())
    # Without umlauts, Germans write Foerderhoehe.
    bare = re.sub(r"\w*[aou]e\w*", lambda word: _without_e(word[0]), bare)
    return _PHRASE.sub(lambda word: _ENGLISH[word[0]], bare)


def _without_e(word: str) -> str:
    short = re.sub(r"(?<=[aou])e", "", word)
    return short if short in _ENGLISH and word not in _ENGLISH else word
