package names

// givenNames are common ones from many countries, folded. Those that are also words for gestures or sizes are left out.
const givenNames = `
	aaron abdul abdullah adam aditya adrian ahmad ahmed aisha akira alan albert alberto alejandro alessandro alex
	alexander alexandra alexandre alexey ali alice alicia amanda amir amit amy ana anders andre andrea andreas
	andrei andres andrew andy angela anh anil anita ann anna anne anthony anton antonio arjun arthur ashley asif
	aylin ayse barbara beatriz ben benjamin bernardo bilal bill bob boris brandon brian bruno budi camila can carl
	carla carlo carlos carmen carol carolina caroline catherine charles charlie charlotte chen chiara chloe chris
	christian christina christine christopher claire clara claudia claudio cristian cristina dan daniel daniela
	daniele dario dave david davide deepak denis dennis diana diego dimitri dmitry dominik dylan eduardo edward
	elena eli elif elisa elizabeth ella emil emily emma emre enrico enrique eric erik erin esteban ethan eva evan
	fabio fatima federico felipe felix fernanda fernando filip florian francesca francesco francisco frank fred
	gabriel gabriela george giacomo giorgio giovanni giulia giuseppe grace greg guilherme guillaume gustavo hamza
	hana hanna hannah hans hao harry hasan hassan hector helen helena henrique henry hiroshi hugo hussein ian
	ibrahim igor ines irene irina isaac isabel isabella ivan jack jacob jake jakub james jamie jan jane jason javier
	jay jean jeff jennifer jenny jens jeremy jesse jessica jesus jim jin jing joana joao joe joel johan johanna
	johannes john jon jonas jonathan jordan jorge jose joseph josh joshua juan julia julian julie julien julio jun
	justin karen karim karl kate katherine katie kelly ken kenji kevin kim kyle lars laura lauren lea lee lei lena
	leo leon leonardo li liam lin linda lisa liu lorenzo louis luca lucas lucia lucy luigi luis luisa luiz lukas
	luke mahmoud manuel marc marcel marcelo marcin marco marcos marcus maria mariana marie marina mario mark markus
	marta martin martina mary mateo mateus matheus matt matteo matthew matthias maya megan mehmet mei mia michael
	michal michele michelle miguel mike min ming minh mohamed mohammad mohammed monica muhammad murat mustafa nadia
	natalia natalie nathan neha nick nico nicola nicolas nicole nikhil nikita nina noah nora oleg olga oliver olivia
	omar oscar pablo paola paolo patricia patrick paul paula paulo pavel pedro peter phil philip philipp piotr pooja
	priya putri rachel rafael rahul raj raul ravi rebecca renato reza ricardo riccardo richard rita rob robert
	roberto robin rodrigo rohan rohit roman rosa ruben rui ryan sam samantha samuel sandra santiago sara sarah scott
	sean sebastian sergei sergey sergio shreya silvia simon simone sofia sophia sophie stefan stefano stephanie
	stephen steve steven susan sven takashi tao taro tatiana teresa thiago thomas tiago tim tobias tom tomas tommaso
	tony tyler usman valentina vanessa vera victor victoria vincent vitor vladimir wang wei william xavier xin yan
	yang yasmin yi yu yuki yuri yusuf zach zeynep zhang zoe александр алексей андрей анна дмитрий елена иван мария
	михаил ольга саша сергей`
